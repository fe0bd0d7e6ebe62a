#pragma once

#include "engine/Scene.h"
#include "engine/mix/SmoothedGain.h"

#include <array>
#include <atomic>

namespace spectrail {

/// Blends the decks at an even level. Their dry signals are the same, and add in amplitude. Their wet signals add in
/// power if their noise is unrelated, and in amplitude after a copy; so it measures how alike they are.
class Crossfader {
public:
    Crossfader(int sampleRate, int fadeFrames);

    /// Any thread; it never waits.
    void set(const Blend& blend);

    /// The audio thread. It adds to `out`. The views of an empty deck are empty.
    void addTo(Position position, ConstStereoView input, const std::array<ConstStereoView, 2>& dry,
               const std::array<ConstStereoView, 2>& wet, StereoView out);
    /// Resets the measurements, and lets the next gains apply at once.
    void restart();

private:
    struct Powers {
        double a = 0;
        double b = 0;
        double cross = 0;
    };

    void measure(Position position, ConstStereoView a, ConstStereoView b);
    void setTargets();
    float overshoot(float gainA, float gainB) const;

    std::atomic<float> crossfade_ = 0;
    std::array<std::atomic<float>, 2> trims_{1.0F, 1.0F};
    std::atomic<bool> bypass_ = false;

    int fadeFrames_;
    double keptPerStep_;
    Powers running_;
    Powers measured_; ///< at the last step, so that the gains do not depend on the buffer size
    SmoothedGain bypassGain_;
    std::array<SmoothedGain, 2> dryGains_;
    std::array<SmoothedGain, 2> wetGains_;
};

} // namespace spectrail
