#include "app/ui/models/Decks.h"

#include "engine/base/Units.h"

namespace spectrail::ui {
namespace {

/// Sets a switch of every voice to `on`, and notes in `before` which had it so. Setting it back spares those, unless
/// they are all that is left.
template <class Value>
void switchAll(Preset& preset, Value Voice::*member, Value on, Value wanted, std::vector<VoiceId>& before) {
    const auto wasOn = [&](const Voice& voice) { return std::ranges::count(before, voice.id) > 0; };
    if (wanted == on || std::ranges::all_of(preset.voices, wasOn))
        before.clear();
    for (Voice& voice : preset.voices) {
        if (wanted == on && voice.*member == on)
            before.push_back(voice.id);
        if (!wasOn(voice))
            voice.*member = wanted;
    }
}

} // namespace

Decks::Decks(Document& document, Session& session) : document_(document), session_(session) {
    connect(&document, &Document::changed, this, &Decks::followDocument);
    connect(&document, &Document::presetsChanged, this, [this] {
        sendScene();
        if (const auto path = session_.path())
            path->scope()->forgetLoudness();
    });
    connect(this, &Decks::changed, this, [this] {
        session_.setBlend({.crossfade = static_cast<float>(crossfade_), .bypass = bypass_}, levelMatch_);
        if (watch() != sentWatch_)
            sendScene();
    });
}

void Decks::setCrossfade(double crossfade) {
    crossfade_ = std::clamp(crossfade, 0.0, 1.0);
    if (crossfade_ != 0.5)
        document_.setDeck(crossfade_ > 0.5 ? 1 : 0);
    emit changed();
}

/// An undo can lead to the other deck, and what is edited must be what is heard.
void Decks::followDocument() {
    if (std::abs(crossfade_ - document_.deck()) > 0.5)
        crossfade_ = document_.deck();
    emit changed();
}

bool Decks::frozen() const {
    return std::ranges::all_of(document_.preset().voices, &Voice::freeze);
}

void Decks::setFrozen(bool frozen) {
    document_.edit("Freeze", [&](Document::State& state) {
        switchAll<bool>(state.preset(), &Voice::freeze, true, frozen, frozenBefore_[state.deck]);
    });
}

bool Decks::gateClosed() const {
    return std::ranges::all_of(document_.preset().voices,
                               [](const Voice& voice) { return voice.gate == Gate::Closed; });
}

void Decks::setGateClosed(bool closed) {
    document_.edit("Gate", [&](Document::State& state) {
        switchAll<Gate>(state.preset(), &Voice::gate, Gate::Closed, closed ? Gate::Closed : Gate::Open,
                        closedBefore_[state.deck]);
    });
}

void Decks::switchTo(int deck) {
    setCrossfade(deck);
}

void Decks::copyToOther() {
    document_.edit("Copy", [](Document::State& state) {
        state.presets[1 - state.deck] = state.preset();
        state.selectedVoices[1 - state.deck] = state.selected();
    });
}

void Decks::panic() {
    ++epoch_;
    sendScene();
}

void Decks::tick() {
    const auto path = session_.path();
    const double offsetDb = path ? path->scope()->loudnessOffsetDb() : 0;
    const std::string trim = formatFixed(-std::abs(offsetDb), 1) + " dB";
    const QString text = toQString(std::abs(offsetDb) < 0.05 ? trim : (offsetDb > 0 ? "B " : "A ") + trim);
    if (std::exchange(matchText_, text) != text)
        emit matchTextChanged();
}

Scene::Watch Decks::watch() const {
    return {static_cast<Deck>(document_.deck()), watchAll_ ? 0 : document_.voice().id};
}

void Decks::sendScene() {
    sentWatch_ = watch();
    const auto& presets = document_.state().presets;
    session_.load({.decks = {presets[0], presets[1]}, .watch = sentWatch_, .epoch = epoch_});
}

} // namespace spectrail::ui
