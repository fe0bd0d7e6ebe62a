#pragma once

// What a host stores in its project; docs/plugin.md describes the format.

#include "app/plugin/HostParameters.h"

#include <array>
#include <string>
#include <vector>

namespace spectrail::plugin {

inline constexpr int stateFormatVersion = 2;

/// In logical pixels.
struct EditorSize {
    int width = 1280;
    int height = 720;
};

inline constexpr EditorSize leastEditorSize{1024, 576};

struct PluginState {
    std::array<Preset, 2> decks;
    HostValueList values = hostValuesOf(Preset{});
    bool playsB = false; ///< deck B costs nothing until it has differed from A, or levels are matched
    bool matchLevels = false;
    double loudnessOffsetDb = 0;         ///< how much louder B is than A, as last measured
    std::string program = Preset{}.name; ///< the factory preset that the host chose last
    EditorSize editorSize = {};
    bool dryLock = false;
    std::vector<std::string> warnings = {}; ///< of reading it; not stored
    int noiseVariant = 0;                   ///< see NoiseClaim

    /// Sets a value as the host does: in both decks.
    void set(int id, double value);
};

std::string encodeState(const PluginState& state);

/// Throws an Error that names the cause.
PluginState decodeState(std::string_view text);

} // namespace spectrail::plugin
