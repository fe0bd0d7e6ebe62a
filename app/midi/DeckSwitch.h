#pragma once

#include "engine/model/Parameter.h"

#include <algorithm>
#include <vector>

namespace spectrail {

/// Switches freeze or gate for all voices of a deck, as a button or a pedal does. Switching it off leaves on the voices
/// that were on before it was switched on, unless that is true of every voice.
class DeckSwitch {
public:
    explicit DeckSwitch(Control control) : field_(parameterOf(control).field) {}

    bool isOn(const Preset& preset) const {
        return std::ranges::all_of(preset.voices, [this](const Voice& voice) { return field_.get(voice) != 0; });
    }

    void set(Preset& preset, bool on) {
        const auto wasOn = [this](const Voice& voice) { return std::ranges::count(onBefore_, voice.id) > 0; };
        if (on || std::ranges::all_of(preset.voices, wasOn))
            onBefore_.clear();
        for (Voice& voice : preset.voices) {
            if (on && field_.get(voice) != 0)
                onBefore_.push_back(voice.id);
            if (!wasOn(voice))
                field_.set(voice, on ? 1 : 0);
        }
    }

private:
    Parameter::Field field_;
    std::vector<VoiceId> onBefore_;
};

struct DeckSwitches {
    DeckSwitch freeze{Control::Freeze};
    DeckSwitch gate{Control::Gate};
};

} // namespace spectrail
