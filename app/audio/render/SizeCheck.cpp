#include "app/audio/render/SizeCheck.h"

#include "app/audio/files/Pipes.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string>
#include <system_error>

namespace spectrail {
namespace {

std::string lengthText(double seconds) {
    if (seconds >= 3600)
        return formatFixed(seconds / 3600, 1) + " hours";
    return seconds >= 120 ? formatFixed(seconds / 60, 1) + " minutes" : formatFixed(seconds, 1) + " s";
}

Error tooLong(const RenderJob& job, double seconds, const std::string& cause) {
    return Error{inputName(job.input) + " would last " + lengthText(seconds) + " when stretched, " + cause +
                 ". Stretch it less, or a part of it."};
}

void checkSpace(const RenderJob& job, double seconds, const Path& folder, double bytes) {
    std::error_code unknown;
    if (const std::uintmax_t free = std::filesystem::space(folder, unknown).available;
        !unknown && bytes > static_cast<double>(free))
        throw tooLong(job, seconds,
                      "which takes about " + formatBytes(static_cast<std::uint64_t>(bytes)) + " in " +
                          inQuotes(folder) + ", where " + formatBytes(free) + " are free");
}

} // namespace

void checkLength(const RenderJob& job, double seconds) {
    if (seconds > Stretch::mostSeconds)
        throw tooLong(job, seconds, "and the limit is 24 hours");
}

void checkSize(const RenderJob& job, double inputSeconds, int sampleRate, const Layout& layout, std::size_t files) {
    constexpr double lossyBytesPerSecond = 12'000; // of a channel
    constexpr double flacShare = 0.7;              // noise packs badly
    constexpr double mostAiffBytes = 4.29e9;
    const double renderedSeconds = inputSeconds + job.tailSeconds.value_or(0);
    const double seconds = job.loopSeconds.value_or(renderedSeconds);
    checkLength(job, std::max(seconds, renderedSeconds));

    const AudioFormat format = formatOf(job);
    const double share = format.container() == AudioFormat::Container::Flac ? flacShare : 1;
    const double perSecond =
        format.isLossy() ? lossyBytesPerSecond * layout.count()
                         : share * sampleRate * PcmFormat{sampleRate, format.integerBits(), layout}.frameBytes();
    const double fileBytes = perSecond * seconds;
    if (format.container() == AudioFormat::Container::Aiff && fileBytes > mostAiffBytes)
        throw tooLong(job, seconds, "which is more than the 4 GB that AIFF can hold");
    const double allBytes = fileBytes * static_cast<double>(files);
    if (!isPipe(job.output))
        checkSpace(job, seconds, std::filesystem::absolute(job.output).parent_path(), allBytes);
    if (job.loopSeconds || job.reverse) { // the input, perhaps both ways round, and each track
        const double trackSeconds = static_cast<double>(files) * layout.pairs() * seconds;
        checkSpace(job, seconds, scratchFolder(),
                   2.0 * sizeof(float) * sampleRate * (inputSeconds * (job.reverse ? 2 : 1) + trackSeconds));
    }
}

} // namespace spectrail
