#include "app/ui/models/Document.h"

#include "engine/model/Cloud.h"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace spectrail::ui {

std::vector<int> Document::State::selection() const {
    const std::vector<Voice>& voices = presets[deck].voices;
    const auto isSelected = [&](int voice) { return std::ranges::binary_search(selectedIds[deck], voices[voice].id); };
    if (!isSelected(selectedVoices[deck]))
        return {selectedVoices[deck]};
    std::vector<int> indices = everyVoiceOf(presets[deck]);
    std::erase_if(indices, [&](int voice) { return !isSelected(voice); });
    return indices;
}

void Document::State::setSelection(std::span<const int> voices) {
    selectedIds[deck].clear();
    for (const int voice : voices)
        selectedIds[deck].push_back(preset().voices.at(voice).id);
    std::ranges::sort(selectedIds[deck]);
    if (std::ranges::count(voices, selected()) == 0)
        selected() = voices.front();
}

void Document::State::editSequence(const std::function<void(Sequence&)>& change) {
    Sequence sequence = *sequences[deck];
    change(sequence);
    sequences[deck] = SharedSequence(std::move(sequence));
}

} // namespace spectrail::ui
