#include "app/audio/files/Overview.h"

#include "engine/mix/MixKernels.h"

#include <algorithm>

namespace spectrail {

Overview scanOverview(AudioReader& reader, const std::function<bool()>& cancelled) {
    constexpr int finestFrames = 32;
    Overview overview;
    std::vector<float>& peaks = overview.peaks;
    StereoBuffer block(256 * finestFrames);
    Position frames = 0;
    Position framesPerPeak = finestFrames;

    for (int count = 0; !cancelled() && (count = reader.read(block.view())) > 0; frames += count) {
        copySanitised(block.first(count), block.first(count));
        for (int at = 0; at < count; at += finestFrames) {
            if ((frames + at) / framesPerPeak == Overview::mostPeaks) { // the length is not known, so halve as we go
                for (std::size_t i = 0; i < peaks.size() / 2; ++i)
                    peaks[i] = std::max(peaks[2 * i], peaks[2 * i + 1]);
                peaks.resize(peaks.size() / 2);
                framesPerPeak *= 2;
            }
            peaks.resize((frames + at) / framesPerPeak + 1);
            peaks.back() = std::max(peaks.back(), peakOf(block.view().slice(at, std::min(finestFrames, count - at))));
        }
    }
    overview.seconds = static_cast<double>(frames) / reader.sampleRate();
    reader.seek(0);
    return overview;
}

} // namespace spectrail
