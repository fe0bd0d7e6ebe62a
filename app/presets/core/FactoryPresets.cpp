#include "app/presets/core/FactoryPresets.h"

#include "app/presets/core/PresetFormat.h"
#include "engine/model/ParameterText.h"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace spectrail {

std::vector<LoadedPreset> factoryPresets() {
    std::vector<LoadedPreset> presets;
    for (const char* text : {
#include "FactoryPresetTexts.inc"
         })
        presets.push_back(decodePreset(parseJson(text)));
    std::ranges::sort(presets, {}, [first = Preset{}.name](const LoadedPreset& loaded) {
        return loaded.preset.name == first ? "" : foldedWord(loaded.preset.name);
    });
    return presets;
}

} // namespace spectrail
