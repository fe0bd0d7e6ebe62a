#include "app/cli/Options.h"

#include "app/cli/Terminal.h"
#include "app/presets/PresetLibrary.h"
#include "app/system/Machine.h"
#include "engine/model/ParameterText.h"

namespace spectrail::cli {

Preset assemblePreset(const SoundOptions& sound) {
    Preset preset;
    if (!sound.presets.empty()) {
        const PresetLibrary library(userPresetFolder());
        for (const std::string& name : sound.presets) {
            LoadedPreset loaded = library.open(name);
            warn(loaded.warnings);
            if (&name == &sound.presets.front())
                preset = std::move(loaded.preset);
            else
                addLayer(preset, loaded.preset);
        }
    }
    for (const std::string& assignment : sound.assignments) {
        try {
            applyAssignment(preset, assignment);
        } catch (const Error& error) {
            throw UsageError(std::string("--set: ") + error.what());
        }
    }
    offsetSeeds(preset, sound.seed);
    return preset;
}

AudioFormat outputFormat(const Path& path, const Options& options) {
    try {
        return {path, options.encoding};
    } catch (const Error& error) {
        throw UsageError(error.what());
    }
}

} // namespace spectrail::cli
