#pragma once

#include "engine/base/StereoRing.h"
#include "engine/tail/ViewAxis.h"

#include <array>
#include <memory>
#include <span>
#include <vector>

namespace spectrail {

/// Makes the columns of one signal's spectrogram, on the axis of ViewAxis.h.
///
/// A transform of about 85 ms gives every row its level, so drums keep their timing. It cannot tell bass notes apart,
/// so transforms 4 and 16 times as long, on decimated copies, say where within each of its peaks the sound lies.
class Spectrogram {
public:
    explicit Spectrogram(int sampleRate);

    /// At most 1,024 frames at a time.
    void add(ConstStereoView block);

    /// The column for the latest input. A full-scale sine reads 1 in its row.
    void measure(std::span<float> rows);

private:
    /// The signal at a quarter of the rate of the layer before.
    struct Layer {
        StereoRing signal;
        Position end = 0;
        double sampleRate = 0;
        std::unique_ptr<SpectrumMeter> meter;
    };

    void decimate(const Layer& from, Layer& to);
    void measureLayer(Layer& layer, std::span<float> rows);
    void sharpen(std::span<float> rows, Layer& layer, double belowHz);

    StereoBuffer window_;
    std::vector<Layer> layers_;
    Position silentFrames_;
    std::array<float, viewRows> fineRows_{};
};

} // namespace spectrail
