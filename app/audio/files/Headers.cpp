#include "app/audio/files/Headers.h"

#include "app/audio/files/LayoutMarks.h"

#include <bit>
#include <cmath>

namespace spectrail {
namespace {

std::string aiffHeader(const PcmFormat& format, std::string_view otherChunks, std::int64_t soundBytes) {
    constexpr std::int64_t aifcVersion = 0xA2805140;
    constexpr int exponentBias = 16'383;
    const bool isFloat = format.integerBits == 0;
    const int exponent = std::ilogb(format.sampleRate);
    const std::string rate = bigBytesOf(exponentBias + exponent, 2) +
                             bigBytesOf(std::int64_t{format.sampleRate} << (31 - exponent), 4) + bigBytesOf(0, 4);
    std::string form = isFloat ? "AIFC" + aiffChunk("FVER", bigBytesOf(aifcVersion, 4)) : "AIFF";
    form += aiffChunk("COMM", bigBytesOf(format.layout.count(), 2) + bigBytesOf(soundBytes / format.frameBytes(), 4) +
                                  bigBytesOf(format.bits(), 2) + rate + (isFloat ? "fl32" + bigBytesOf(0, 2) : ""));
    if (format.layout.count() > 2)
        form += aiffChunk("CHAN", coreAudioLayoutOf(format.layout));
    form.append(otherChunks).append("SSND" + bigBytesOf(8 + soundBytes, 4) + bigBytesOf(0, 8));
    return "FORM" + bigBytesOf(std::ssize(form) + soundBytes + soundBytes % 2, 4) + form;
}

std::string cafHeader(const PcmFormat& format, std::string_view otherChunks, std::int64_t soundBytes) {
    std::string description =
        bigBytesOf(std::bit_cast<std::int64_t>(static_cast<double>(format.sampleRate)), 8) + "lpcm";
    for (const int number :
         {format.integerBits == 0 ? 1 : 0, format.frameBytes(), 1, format.layout.count(), format.bits()})
        description += bigBytesOf(number, 4);
    std::string header = "caff" + bigBytesOf(1, 2) + bigBytesOf(0, 2) + cafChunk("desc", description);
    if (format.layout.count() > 2)
        header += cafChunk("chan", coreAudioLayoutOf(format.layout));
    return header.append(otherChunks) + "data" + bigBytesOf(4 + soundBytes, 8) + bigBytesOf(0, 4);
}

} // namespace

std::string wavFormatOf(const PcmFormat& format) {
    constexpr std::string_view usualGuidEnd("\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71", 12);
    constexpr int extensible = 0xFFFE;
    const Layout& layout = format.layout;
    const int codec = format.integerBits == 0 ? 3 : 1;
    const std::string body = bytesOf(layout.count() > 2 ? extensible : codec, 2) + bytesOf(layout.count(), 2) +
                             bytesOf(format.sampleRate, 4) +
                             bytesOf(std::int64_t{format.sampleRate} * format.frameBytes(), 4) +
                             bytesOf(format.frameBytes(), 2) + bytesOf(format.bits(), 2);
    if (layout.count() <= 2)
        return body + (format.integerBits == 0 ? bytesOf(0, 2) : "");
    return (body + bytesOf(22, 2) + bytesOf(format.bits(), 2) + bytesOf(layout.mask(), 4) + bytesOf(codec, 4))
        .append(layout.kind == Layout::Kind::Fuma ? fumaGuidEnd : usualGuidEnd);
}

std::string headerOf(AudioFormat::Container container, const PcmFormat& format, std::string_view otherChunks,
                     std::optional<std::int64_t> soundBytes) {
    if (container == AudioFormat::Container::Wav)
        return wavHeader(wavFormatOf(format), otherChunks, soundBytes);
    return (container == AudioFormat::Container::Aiff ? aiffHeader : cafHeader)(format, otherChunks,
                                                                                soundBytes.value_or(0));
}

} // namespace spectrail
