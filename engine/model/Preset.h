#pragma once

#include "engine/model/Voice.h"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace spectrail {

inline constexpr int maxVoices = 256;

/// The value of `reference-rate` that leaves sizes in samples at every rate.
inline constexpr int anyRate = 0;

/// A dry level and its voices: `y = dry x + sum of (er e + tail r)`. As constructed, it is the preset Default.
struct Preset {
    std::string name = "Default";
    std::string description;
    double dryLevelDb = -6;
    std::vector<Voice> voices = std::vector<Voice>(1);
    double wetLevelDb = 0;
    double decayScale = 1;
    double pitchOffsetSemitones = 0;
    std::array<double, macroCount> macros = {};
    std::array<std::string, macroCount> macroNames = std::array<std::string, macroCount>(); // GCC 12 crashes on {}
    int referenceRate = anyRate;

    bool operator==(const Preset&) const = default;
};

/// The gain of a level parameter: 0 when it is off.
float levelGain(double levelDb);

/// False for a muted voice, and for every voice but the soloed ones while there are any.
bool isAudible(const Preset& preset, const Voice& voice);

/// The voice's name, or "Voice 3" for a third voice that has none.
std::string voiceLabel(const Preset& preset, int index);

/// A seed that no voice of `preset` has. The same preset always gives the same one.
std::int64_t unusedSeed(const Preset& preset);

/// Appends a copy of `voice` with an id of its own, and with a new seed if its seed is taken.
/// Throws Error past maxVoices.
void addVoice(Preset& preset, Voice voice);

/// Appends the voices of `layer`, or throws Error and appends none. Nameless ones take the layer's name.
/// What could be heard of each can be heard of both. The layer's wet level, decay scale and pitch offset go into its
/// voices, and it brings the macros that `preset` does not use.
void addLayer(Preset& preset, const Preset& layer);

/// Moves every voice to other noise and keeps the voices apart. An offset of 0 changes nothing.
void offsetSeeds(Preset& preset, std::int64_t offset);

} // namespace spectrail
