#include "app/presets/DoubledKeys.h"

#include "app/system/Audience.h"

#include <algorithm>

namespace spectrail {
namespace {

bool doublesKeysOf(const Preset& preset, const Voice& voice, const Modulator& modulator) {
    const bool movesPitch = modulator.target == Control::Pitch || modulator.target == Control::PitchOffset ||
                            (modulator.target == Control::Transpose && !voice.holds()); // which acts on the way in
    return voice.keys && modulator.source == Modulator::Source::Key && modulator.depth != 0 && movesPitch &&
           isAudible(preset, voice);
}

} // namespace

std::vector<std::string> doubledKeysWarnings(const Preset& preset) {
    for (int index = 0; index < std::ssize(preset.voices); ++index) {
        const Voice& voice = preset.voices[index];
        const auto doubles = [&](const Modulator& modulator) { return doublesKeysOf(preset, voice, modulator); };
        if (std::ranges::any_of(voice.modulators, doubles) || std::ranges::any_of(preset.modulators, doubles))
            return {"Notes are transposed twice in \"" + voiceLabel(preset, index) + "\": by " +
                    byAudience("its keys, and by a modulator with the source key. Use --set keys=off, or remove that "
                               "modulator from the preset.",
                               "Keys, and by a modulator.")};
    }
    return {};
}

void removeKeyDoubling(Preset& preset) {
    for (Voice& voice : preset.voices)
        for (std::vector<Modulator>* list : {&voice.modulators, &preset.modulators})
            std::erase_if(*list, [&](const Modulator& modulator) { return doublesKeysOf(preset, voice, modulator); });
}

} // namespace spectrail
