#include "app/presets/core/FdverbSettings.h"

#include "engine/model/ParameterText.h"

#include <algorithm>
#include <map>

namespace spectrail {

LoadedPreset presetFromFdverb(const FdverbSettings& settings, std::span<const FdverbKey> keys) {
    std::vector<std::string_view> knownKeys;
    for (const FdverbKey& key : keys)
        knownKeys.push_back(key.theirs);

    LoadedPreset loaded{{.name = "", .description = "Imported from FDverb."}, {}};
    std::map<std::string, std::string> seen;
    for (const auto& [name, value] : settings) {
        const std::string folded = foldedWord(name);
        const auto key =
            std::ranges::find(keys, folded, [](const FdverbKey& known) { return foldedWord(known.theirs); });
        if (key == keys.end()) {
            loaded.warnOfUnknownKey(name, knownKeys);
            continue;
        }
        if (seen.try_emplace(folded, value).first->second != value)
            throw Error(name + " is there twice, with different values. Remove one.");
        try {
            setFromText(parameter(key->ours), loaded.preset, 0, key->convert ? key->convert(foldedWord(value)) : value);
        } catch (const Error& error) {
            throw Error(name + ": " + error.what());
        }
    }
    if (seen.empty())
        throw Error("It holds none of the settings of a Spectrail or FDverb preset.");

    // FDverb's code falls half as fast as its paper, which we follow. The echoes must keep their own decay.
    if (Voice& voice = loaded.preset.voices.front(); voice.mode == FollowerMode::Arithmetic) {
        voice.decayMs = std::min(2 * voice.decayMs, parameter("decay").max);
        voice.erDecayScale = std::max(voice.erDecayScale / 2, parameter("er-decay-scale").min);
    }
    return loaded;
}

} // namespace spectrail
