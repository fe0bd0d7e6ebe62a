#include "app/ui/models/HopAdvice.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

namespace spectrail::ui {
namespace {

int hopInForce(VoiceParameters voice, int hop) {
    voice.hop = hop;
    return voice.hopSamples();
}

} // namespace

HopAdvice::HopAdvice(Document& document, Reverb& reverb) : document_(document), reverb_(reverb) {
    connect(&document, &Document::changed, this, &HopAdvice::consider);
}

QString HopAdvice::text() const {
    if (!offer_)
        return {};
    const auto outcome = [this](int hop) {
        const double percent = 100 * loadAt(hop);
        return displayText(parameter("tail-delay"), framesToMs(hop, document_.sampleRate())) + " and takes " +
               (percent < 1 ? "under 1" : "about " + formatFixed(percent, 0)) + "% of a core";
    };
    return toQString("At size " + formatCount(seen_.size) + " the tail waits " + outcome(seen_.hopSamples()) +
                     ". With hop " + displayText(parameter("hop"), *offer_) + " it waits " +
                     outcome(hopInForce(seen_, *offer_)) + ".");
}

QString HopAdvice::action() const {
    return offer_ ? "Use hop " + toQString(displayText(parameter("hop"), *offer_)) : QString();
}

void HopAdvice::accept() {
    if (const std::optional<int> hop = offer_)
        document_.edit("Hop", [&](Document::State& state) { state.voice().hop = *hop; });
}

void HopAdvice::decline() {
    offer_.reset();
    emit changed();
}

void HopAdvice::consider() {
    const Voice& voice = document_.voice();
    const Voice before = std::exchange(seen_, voice);
    if (voice.id == before.id && voice.size == before.size && voice.hop == before.hop)
        return;
    const bool resized = voice.id == before.id && (voice.size > before.size || (offer_ && voice.size != before.size));
    offer_.reset();
    if (resized && voice.size > VoiceParameters{}.size) {
        if (!model_)
            model_ = reverb_.measureLoad(document_.sampleRate());
        const int playable = model_->playableHop(voice.size, voicesAlike(), document_.sampleRate());
        const int hop = voice.hopSamples();
        if (hopInForce(voice, playable) < hop || (hopInForce(voice, playable) > hop && loadAt(hop) > usableLoad))
            offer_ = playable;
    }
    emit changed();
}

int HopAdvice::voicesAlike() const {
    return static_cast<int>(std::ranges::count(document_.preset().voices, seen_.size, &Voice::size));
}

double HopAdvice::loadAt(int hop) const {
    return model_->load(seen_.size, hop, voicesAlike(), document_.sampleRate());
}

} // namespace spectrail::ui
