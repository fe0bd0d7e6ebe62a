#include "app/audio/files/Sniffing.h"

#include <QtEndian>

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

constexpr int mostChunks = 100;

std::int64_t chunkLengthAt(const File& file, std::int64_t chunk) {
    quint32_le length{};
    file.readAt(chunk + 4, &length, sizeof length);
    return length;
}

std::int64_t cafChunkLengthAt(const File& file, std::int64_t chunk) {
    qint64_be length{};
    file.readAt(chunk + 4, &length, sizeof length);
    return length;
}

template <class Stored>
SoundFile::Patch lengthPatch(std::int64_t chunk, Stored length) {
    return {chunk + 4, std::string(reinterpret_cast<const char*>(&length), sizeof length)};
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
    std::int64_t chunk = 12;
    for (int count = 0; count < mostChunks && chunk < size && textAt(file, chunk, 4) != "data"; ++count)
        chunk += 8 + (chunkLengthAt(file, chunk) + 1) / 2 * 2;

    const std::int64_t data = chunk + 8;
    if (data >= size || textAt(file, chunk, 4) != "data" || chunkLengthAt(file, chunk) != 0)
        return std::nullopt;
    if (std::ranges::all_of(textAt(file, data, 4), isPrintable) && data + 8 + chunkLengthAt(file, data) <= size &&
        chunkLengthAt(file, data) > 0)
        return std::nullopt; // truly empty, and followed by tags
    return lengthPatch(chunk, quint32_le(std::min<std::int64_t>(size - data, std::numeric_limits<quint32>::max() - 1)));
}

std::optional<SoundFile::Patch> shortenedCafLength(const File& file) {
    constexpr std::int64_t headerBytes = 12;
    std::int64_t chunk = 8;
    for (int count = 0; count < mostChunks && textAt(file, 0, 4) == "caff"; ++count) {
        const std::int64_t length = cafChunkLengthAt(file, chunk);
        const std::int64_t present = file.size() - chunk - headerBytes;
        if (length > present && textAt(file, chunk, 4) == "data")
            return lengthPatch(chunk, qint64_be(present));
        if (length < 0 || length > present)
            break;
        chunk += headerBytes + length;
    }
    return std::nullopt;
}

} // namespace spectrail
