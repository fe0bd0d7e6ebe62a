#pragma once

// The host's parameters and the program as VST3 has them: under an id, and from 0 to 1. Projects store both.

#include "app/plugin/HostParameters.h"
#include "engine/Event.h"

#include <optional>
#include <string>

#include <array>
#include <cstddef>
#include <cstdint>
#include <travesty/edit_controller.h>

namespace spectrail::plugin::vst3 {

inline constexpr v3_param_id programId = 0;
inline constexpr int parameterCount = 1 + hostParameterCount;

/// VST3 has no events for MIDI's controllers, so a host sends them as hidden parameters, of which each channel has its
/// own. They follow the others in the list.
struct KeyController {
    std::int16_t number; ///< MIDI's, as VST3 extends it
    Control control;
    const char* name;
    double restingShare = 0;
};
/// A parameter's id follows from its place here, so add new ones at the end. A host may send all at rest, which must
/// select no registered parameter.
inline constexpr std::array keyControllers{
    KeyController{64, Control::Sustain, "Sustain pedal"},
    KeyController{129, Control::Bend, "Pitch bend", 0.5},
    KeyController{123, Control::AllKeysUp, "All notes off"},
    KeyController{120, Control::AllKeysUp, "All sound off"},
    KeyController{controller::resetAll, Control::Controller, "Reset controllers"},
    KeyController{controller::unregisteredCoarse, Control::Controller, "NRPN MSB", 1},
    KeyController{controller::unregisteredFine, Control::Controller, "NRPN LSB", 1},
    KeyController{controller::parameterCoarse, Control::Controller, "RPN MSB", 1},
    KeyController{controller::parameterFine, Control::Controller, "RPN LSB", 1},
    KeyController{controller::dataCoarse, Control::Controller, "Data entry MSB"},
    KeyController{controller::dataFine, Control::Controller, "Data entry LSB"}};

inline constexpr int keyChannels = 16;

struct KeyParameter {
    v3_param_id parameter = 0;
    int channel = 1;
    KeyController controller = {};
};
inline constexpr auto keyParameters = [] {
    std::array<KeyParameter, keyChannels * keyControllers.size()> all;
    for (std::size_t index = 0; index < all.size(); ++index) {
        const std::size_t channel = index / keyControllers.size();
        const std::size_t kind = index % keyControllers.size();
        all[index] = {static_cast<v3_param_id>(1000 + 100 * channel + kind), static_cast<int>(channel + 1),
                      keyControllers[kind]};
    }
    return all;
}();

/// Returns null if the parameter is not one of keyParameters.
const KeyParameter* findKeyParameter(v3_param_id parameter);
/// Null if that controller means nothing to the keys.
const KeyParameter* findKeyParameter(int channel, int controller);
v3_param_info infoOf(const KeyParameter& key);
Event eventOf(const KeyParameter& key, double share);

constexpr v3_param_id parameterOf(int id) {
    return id + 1;
}

/// Nothing for the program, and for what is no parameter.
constexpr std::optional<int> idOf(v3_param_id parameter) {
    return parameter > programId && parameter < parameterCount ? std::optional<int>(parameter - 1) : std::nullopt;
}

// These accept any of the parameters. A share is a normalised value from 0 to 1. The program's value is its index.

double valueAt(v3_param_id parameter, double share);
double shareOf(v3_param_id parameter, double value);

v3_param_info infoOf(v3_param_id parameter, const MacroLabels& macroLabels);
/// Without the unit, which a host adds.
std::string textOf(v3_param_id parameter, double value);
std::optional<double> valueIn(v3_param_id parameter, const std::string& text);

/// Whether a host that has stored `share` can have meant that program. There were fewer in earlier releases.
bool mayMeanProgram(double share, int index);

} // namespace spectrail::plugin::vst3
