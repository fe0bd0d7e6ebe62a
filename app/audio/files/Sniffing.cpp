#include "app/audio/files/Sniffing.h"

#include <algorithm>
#include <array>

namespace spectrail {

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
        if (file.bytesAt(signature.offset, std::ssize(signature.bytes)) == signature.bytes)
            return std::string(signature.name);
    return {};
}

bool looksLikeText(const File& file) {
    const std::string head = file.bytesAt(0, 512);
    return std::ranges::none_of(head, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' '); });
}

bool isChainedOgg(const File& file) {
    constexpr std::int64_t longestPage = 65'307;
    constexpr std::size_t serialAt = 14;
    constexpr std::string_view pageStart("OggS\0", 5);
    const std::string end = file.bytesAt(std::max<std::int64_t>(file.size() - longestPage, 0), longestPage);
    const std::size_t lastPage = end.rfind(pageStart);
    return file.bytesAt(0, std::ssize(pageStart)) == pageStart && lastPage != std::string::npos &&
           lastPage + serialAt + 4 <= end.size() && end.substr(lastPage + serialAt, 4) != file.bytesAt(serialAt, 4);
}

} // namespace spectrail
