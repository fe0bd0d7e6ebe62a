#include "app/audio/files/Sniffing.h"

#include <algorithm>
#include <array>
#include <limits>

namespace spectrail {
namespace {

std::string textAt(const File& file, std::int64_t offset, std::int64_t count) {
    std::string bytes(count, '\0');
    bytes.resize(file.readAt(offset, bytes.data(), count));
    return bytes;
}

std::int64_t chunkLengthAt(const File& file, std::int64_t chunk) {
    std::array<unsigned char, 4> bytes{};
    file.readAt(chunk + 4, bytes.data(), bytes.size());
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | std::int64_t{bytes[3]} << 24;
}

bool isPrintable(char c) {
    return c >= ' ' && c <= '~';
}

} // namespace

std::string foreignFormatName(const File& file) {
    struct Signature {
        int offset;
        std::string_view bytes;
        std::string_view name;
    };
    static constexpr std::array signatures{
        Signature{4, "ftyp", "an MP4, M4A or MOV file"},
        Signature{4, "moov", "a MOV file"},
        Signature{0, "\x1A\x45\xDF\xA3", "a Matroska or WebM file"},
        Signature{8, "AVI ", "an AVI file"},
        Signature{0, "\x30\x26\xB2\x75", "a WMA or WMV file"},
        Signature{0, "\xFF\xF1", "an AAC file"},
        Signature{0, "\xFF\xF9", "an AAC file"},
        Signature{0, "\x0B\x77", "an AC-3 file"},
        Signature{0, "wvpk", "a WavPack file"},
        Signature{0, "MAC ", "a Monkey's Audio file"},
        Signature{0, "fLaC", "a FLAC file of 20 or 32 bits, or a damaged one"},
        Signature{0, "OggS", "an Ogg file with video or a rare codec, or a damaged one"},
        Signature{8, "WAVE", "a WAV file with a rare codec, or a damaged one"},
        Signature{0, "caff", "a CAF file with a rare codec, or a damaged one"},
    };
    for (const Signature& signature : signatures)
        if (textAt(file, signature.offset, std::ssize(signature.bytes)) == signature.bytes)
            return std::string(signature.name);
    return {};
}

bool looksLikeText(const File& file) {
    const std::string head = textAt(file, 0, 512);
    return std::ranges::none_of(head, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); });
}

std::optional<SoundFile::Patch> missingWavLength(const File& file) {
    if (textAt(file, 0, 4) != "RIFF" || textAt(file, 8, 4) != "WAVE")
        return std::nullopt;
    const std::int64_t size = file.size();
    constexpr int mostChunks = 100;
    std::int64_t chunk = 12;
    for (int count = 0; count < mostChunks && chunk < size && textAt(file, chunk, 4) != "data"; ++count)
        chunk += 8 + (chunkLengthAt(file, chunk) + 1) / 2 * 2;

    const std::int64_t data = chunk + 8;
    if (data >= size || textAt(file, chunk, 4) != "data" || chunkLengthAt(file, chunk) != 0)
        return std::nullopt;
    if (std::ranges::all_of(textAt(file, data, 4), isPrintable) && data + 8 + chunkLengthAt(file, data) <= size &&
        chunkLengthAt(file, data) > 0)
        return std::nullopt; // truly empty, and followed by tags
    return SoundFile::Patch{chunk + 4, static_cast<std::uint32_t>(std::min<std::int64_t>(
                                           size - data, std::numeric_limits<std::uint32_t>::max() - 1))};
}

} // namespace spectrail
