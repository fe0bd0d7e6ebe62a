#include "app/ui/models/LaneControl.h"

#include "engine/model/Cloud.h"

#include <iterator>

namespace spectrail::ui {

void LaneControl::setLanes(Lanes* lanes) {
    lanes_ = lanes;
    connect(&lanes->document(), &Document::changed, this, &KnobControl::changed);
    connect(&lanes->document(), &Document::curvesMoved, this, &KnobControl::changed);
    emit changed();
}

Lane LaneControl::lane() const {
    return lanes_ && row_ >= 0 && row_ < std::ssize(lanes_->all()) ? lanes_->all()[row_] : Lane();
}

std::vector<int> LaneControl::voices() const {
    const Document& document = lanes_->document();
    const Lane own = lane();
    std::vector<int> indices = everyVoiceOf(document.preset());
    std::erase_if(indices, [&](int voice) {
        const VoiceId id = document.preset().voices[voice].id;
        return own.voice == Automation::everyVoice
                   ? Lane{own.control, id}.curveIn(document.sequence()->curves) != nullptr
                   : own.voice != id;
    });
    return indices.empty() ? std::vector{document.selected()} : indices;
}

double LaneControl::value() const {
    return lanes_ ? valueOf(range(), lanes_->document().preset(), voices().front()) : usualValue();
}

const VoiceParameters& LaneControl::voice() const {
    return lanes_ ? lanes_->document().preset().voices[voices().front()] : KnobControl::voice();
}

void LaneControl::set(const std::function<double()>& newValue) {
    if (!lane().control)
        return;
    lanes_->document().turn(label(), [&](Document::State& state) {
        const double value = newValue();
        for (const int voice : voices())
            setValue(range(), state.preset(), voice, value);
    });
}

} // namespace spectrail::ui
