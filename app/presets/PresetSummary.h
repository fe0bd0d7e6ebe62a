#pragma once

#include "engine/model/Preset.h"

#include <algorithm>
#include <string>

namespace spectrail {

/// What a list of presets shows and searches, beside their names.
struct PresetSummary {
    std::string description;
    int voices = 0;
    /// Each is true if it is of any voice.
    bool holdsSound = false;
    bool frozen = false;
    bool hasKeys = false;
    bool hasPurity = false;

    static PresetSummary of(const Preset& preset) {
        const auto any = [&](auto has) { return std::ranges::any_of(preset.voices, has); };
        return {preset.description,
                static_cast<int>(preset.voices.size()),
                any([](const Voice& voice) { return static_cast<bool>(voice.held); }),
                any(&Voice::freeze),
                any(&Voice::keys),
                any([](const Voice& voice) { return voice.purity > 0; })};
    }

    bool operator==(const PresetSummary&) const = default;
};

} // namespace spectrail
