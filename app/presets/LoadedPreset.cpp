#include "app/presets/LoadedPreset.h"

#include "engine/model/Parameter.h"

namespace spectrail {

void LoadedPreset::warnOfUnknownKey(const std::string& key, std::span<const std::string_view> knownKeys) {
    constexpr std::size_t mostWarnings = 20;
    constexpr std::size_t longestKey = 60;
    if (warnings.size() >= mostWarnings)
        return;
    warnings.push_back("The key \"" + key.substr(0, longestKey) + "\" is unknown and was ignored. Did you mean \"" +
                       std::string(nearestWord(key, knownKeys)) + "\"?");
}

Error nestedTooDeeply() {
    return Error{"It nests deeper than the limit of " + std::to_string(maxPresetNesting) + " levels."};
}

} // namespace spectrail
