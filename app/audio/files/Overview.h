#pragma once

#include "app/audio/files/AudioReader.h"

#include <functional>
#include <vector>

namespace spectrail {

/// A file's true length and its outline, for the waveform.
struct Overview {
    static constexpr int mostPeaks = 8192;

    double seconds = 0;
    std::vector<float> peaks; ///< of equal stretches that together cover the file
};

/// Reads the whole file, in constant memory, and leaves the reader at the start. Stops early once `cancelled` is true.
Overview scanOverview(AudioReader& reader, const std::function<bool()>& cancelled);

} // namespace spectrail
