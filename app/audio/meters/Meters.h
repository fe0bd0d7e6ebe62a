#pragma once

#include "app/audio/meters/Scope.h"
#include "engine/mix/PeakMeter.h"

#include <array>
#include <deque>
#include <optional>
#include <vector>

namespace spectrail {

/// What the meters and pictures have not shown yet.
struct Readings {
    float inputPeak = 0;
    std::array<float, 2> outputPeaks = {};
    std::vector<float> voicePeaks;
    std::optional<ControlValues> valuesInForce;
    double loudnessOffsetDb = 0; ///< how much louder B is than A
    std::deque<ViewColumn> columns;
};

/// For the app and the plug-in alike.
struct Meters {
    /// The audio thread.
    void measure(Scope::Block& block);

    /// One other thread. With the peaks of that deck's voices, and the values of that voice. `scope` may be null.
    Readings take(Engine& engine, Scope* scope, Scene::Watch look);

    PeakMeter inputPeak;
    std::array<PeakMeter, 2> outputPeaks;
};

} // namespace spectrail
