#include "engine/Scene.h"

#include "engine/Sequence.h"

#include <algorithm>

namespace spectrail {

const Automation* Scene::curveFor(Control control, Deck deck, VoiceId voice) const {
    const std::shared_ptr<const Sequence>& sequence = sequences[indexOf(deck)];
    const Automation* own = sequence ? spectrail::curveFor(sequence->curves, control, voice) : nullptr;
    return own != nullptr ? own : spectrail::curveFor(automation, control, voice);
}

bool Scene::moves(Control control, Deck deck, int voice) const {
    const Preset& preset = decks[indexOf(deck)].value();
    return std::ranges::count(modulatorsFor(control, preset, voice), control, &Modulator::target) > 0 ||
           curveFor(control, deck, preset.voices.at(voice).id) != nullptr;
}

} // namespace spectrail
