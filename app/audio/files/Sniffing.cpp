#include "app/audio/files/Sniffing.h"

#include "app/audio/files/AudioFormat.h"
#include "app/audio/metadata/Chunks.h"

#include <algorithm>
#include <array>

namespace spectrail {
namespace {

constexpr std::string_view oggPageStart("OggS\0", 5);

/// The end of the file, as far back as that many pages can reach.
std::string lastOggPages(const File& file, int count) {
    const std::int64_t bytes = std::min<std::int64_t>(file.size(), count * 65'307);
    return file.bytesAt(file.size() - bytes, bytes);
}

/// The length of the MPEG audio frame that starts with this header, or 0 if it is no header.
int mpegFrameBytes(std::int64_t header) {
    const auto bits = [&](int lowest, int count) { return static_cast<int>(header >> lowest) & ((1 << count) - 1); };
    const int version = bits(19, 2); // 3 is MPEG-1, 2 is MPEG-2 and 0 is MPEG-2.5
    const int layer = 4 - bits(17, 2);
    const int bitrate = bits(12, 4);
    if (bits(21, 11) != 0x7FF || version == 1 || layer == 1 || layer == 4 || bitrate == 0 || bitrate == 15 ||
        bits(10, 2) == 3)
        return 0;
    constexpr std::array layerTwoKbps{32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384};
    const int kbps = (version != 3 ? mpeg2Kbps : layer == 3 ? mpeg1Kbps : layerTwoKbps)[bitrate - 1];
    const int rate = std::array{44'100, 48'000, 32'000}[bits(10, 2)] / (version == 0 ? 4 : 4 - version);
    return (version != 3 && layer == 3 ? 72'000 : 144'000) * kbps / rate + bits(9, 1);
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
    if (isVorbisInWav(file))
        return "a WAV file with Vorbis in a rare form, or a damaged one";
    for (const Signature& signature : signatures)
        if (file.bytesAt(signature.offset, std::ssize(signature.bytes)) == signature.bytes)
            return std::string(signature.name);
    return {};
}

bool looksLikeText(const File& file) {
    const std::string head = file.bytesAt(0, 512);
    return std::ranges::none_of(head, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); });
}

bool isChainedOgg(const File& file) {
    constexpr std::size_t serialAt = 14;
    if (file.bytesAt(0, std::ssize(oggPageStart)) != oggPageStart)
        return false;
    const std::string end = lastOggPages(file, 1);
    const std::size_t lastPage = end.rfind(oggPageStart);
    return lastPage != std::string::npos && lastPage + serialAt + 4 <= end.size() &&
           end.substr(lastPage + serialAt, 4) != file.bytesAt(serialAt, 4);
}

bool isTruncatedOgg(const File& file) {
    constexpr std::size_t flagsAt = 5;
    constexpr std::size_t lengthsAt = 27;
    constexpr int lastPageFlag = 4;
    const std::string end = lastOggPages(file, 2); // a tag may follow
    const std::string_view page = std::string_view(end).substr(std::min(end.rfind(oggPageStart), end.size()));
    const std::size_t segments = numberIn(page, lengthsAt - 1, 1);
    std::size_t bytes = lengthsAt + segments;
    for (std::size_t segment = 0; segment < segments; ++segment)
        bytes += numberIn(page, lengthsAt + segment, 1);
    return !page.empty() && (bytes > page.size() || (numberIn(page, flagsAt, 1) & lastPageFlag) == 0);
}

bool isVorbisInWav(const File& file) {
    constexpr std::array<std::int64_t, 6> codecs{0x674F, 0x6750, 0x6751, 0x676F, 0x6770, 0x6771};
    const std::optional<ChunkList> list = listChunks(file);
    const Chunk* format = list ? list->find("fmt ") : nullptr;
    return format != nullptr && std::ranges::count(codecs, numberIn(file.bytesAt(format->body, 2), 0, 2)) > 0;
}

std::int64_t lastOggPageFrames(const File& file) {
    constexpr std::size_t positionAt = 6;
    const std::string end = lastOggPages(file, 2);
    const auto positionOf = [&](std::size_t page) {
        return page == std::string::npos ? 0 : std::max<std::int64_t>(numberIn(end, page + positionAt, 8), 0);
    };
    const std::size_t last = end.rfind(oggPageStart);
    const std::size_t before = std::string_view(end).substr(0, last).rfind(oggPageStart);
    return std::clamp<std::int64_t>(positionOf(last) - positionOf(before), 0, std::int64_t{1} << 60);
}

std::optional<std::int64_t> findApeTag(const File& file) {
    constexpr std::int64_t footerBytes = 32;
    constexpr std::int64_t id3v1Bytes = 128;
    for (const std::int64_t end : {file.size(), file.size() - id3v1Bytes})
        if (const std::string footer = file.bytesAt(end - footerBytes, footerBytes); footer.starts_with("APETAGEX")) {
            const bool hasHeader = (numberIn(footer, 20, 4) >> 31) != 0;
            if (const std::int64_t start = end - numberIn(footer, 12, 4) - (hasHeader ? footerBytes : 0); start > 0)
                return start;
        }
    return std::nullopt;
}

bool statesMpegLength(const File& file) {
    constexpr int sideInformationEnd = 40;
    const std::optional<std::int64_t> first = findMpegFrames(file, 0);
    const std::string head = first ? file.bytesAt(*first, sideInformationEnd + 4) : "";
    return head.find("Xing") != std::string::npos || head.find("Info") != std::string::npos;
}

std::optional<std::int64_t> findMpegFrames(const File& file, std::int64_t offset) {
    constexpr std::int64_t mostSearchedBytes = 1 << 25;
    constexpr int leastFrames = 8;
    const std::string bytes =
        file.bytesAt(offset, std::clamp<std::int64_t>(file.size() - offset, 0, mostSearchedBytes));
    for (std::size_t start = bytes.find('\xFF'); start != std::string::npos; start = bytes.find('\xFF', start + 1)) {
        int frames = 0;
        std::size_t at = start;
        for (int length = 0; frames < leastFrames && (length = mpegFrameBytes(bigNumberIn(bytes, at, 4))) > 0;
             at += length)
            ++frames;
        if (frames == leastFrames || (frames > 1 && at == bytes.size()))
            return offset + static_cast<std::int64_t>(start);
    }
    return std::nullopt;
}

} // namespace spectrail
