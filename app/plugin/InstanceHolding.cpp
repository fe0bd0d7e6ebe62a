// How the sounds that a host's freeze captures get into an instance's decks.

#include "app/plugin/Instance.h"
#include "app/plugin/Player.h"

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace spectrail::plugin {

void Instance::finishCaptures() {
    if (!status_.player)
        return;
    std::unique_lock lock(stateMutex_);
    applyCaptures();
    const PluginState state = announced();
    const Scene scene{.decks = {state.decks[0], state.decks[1]}, .watch = watch_, .epoch = epoch_};
    const bool freezeIsNotLoaded = sceneChanged_ && !pendingSounds(scene).empty();
    lock.unlock();
    if (freezeIsNotLoaded)
        loadScene(*status_.player);
    status_.player->engine().finishCaptures(scene);
    lock.lock();
    applyCaptures();
}

std::vector<Capture> Instance::collectCapturesForEditor() {
    const std::scoped_lock lock(stateMutex_);
    applyCaptures();
    std::vector<Capture> captures;
    for (HostCapture& capture : unconfirmedCaptures_) {
        if (!capture.isSent)
            captures.push_back(capture);
        capture.isSent = true;
    }
    return captures;
}

PluginState Instance::stateForEditor() {
    const std::scoped_lock lock(stateMutex_);
    applyCaptures();
    unconfirmedCaptures_.clear();
    return current();
}

/// An edit that left the editor before a capture arrived there lacks that sound, and must not erase it.
void Instance::reapplyCaptures(const Edit& edit) {
    for (auto capture = unconfirmedCaptures_.begin(); capture != unconfirmedCaptures_.end();) {
        Preset& preset = state_.decks[indexOf(capture->deck)];
        const auto hasIt = [&](const Voice& voice) {
            return voice.id == capture->voice && voice.held == capture->sound;
        };
        bool isStillNeeded = edit.epoch == capture->epoch;
        if (isStillNeeded && edit.decks[indexOf(capture->deck)])
            isStillNeeded = std::ranges::none_of(preset.voices, hasIt) && applyCapture(*capture, preset);
        capture = isStillNeeded ? capture + 1 : unconfirmedCaptures_.erase(capture);
    }
}

bool Instance::hostHasFrozenAnew() {
    const bool wasHolding = wasHolding_;
    wasHolding_ = values_.announced(Freeze) > 0 && values_.announced(GateClosed) > 0;
    return wasHolding_ && !wasHolding;
}

/// The tails have these sounds already, so no scene needs to be loaded.
void Instance::applyCaptures() {
    const auto store = [&](Capture capture, Deck deck, int index) {
        Voice& voice = state_.decks[indexOf(deck)].voices.at(index);
        voice.held = capture.sound;
        capture.deck = deck;
        capture.voice = voice.id;
        std::erase_if(unconfirmedCaptures_,
                      [&](const Capture& older) { return older.deck == deck && older.voice == voice.id; });
        unconfirmedCaptures_.push_back({std::move(capture)});
    };
    for (const Capture& capture :
         status_.player ? status_.player->engine().collectCaptures() : std::vector<Capture>()) {
        Preset withHostsValues = current().decks[indexOf(capture.deck)];
        const std::optional<int> index = applyCapture(capture, withHostsValues);
        if (!index || capture.epoch != epoch_)
            continue;
        store(capture, capture.deck, *index);
        if (!state_.playsB) // deck B stays the same as A, and so costs nothing
            store(capture, Deck::B, *index);
    }
}

} // namespace spectrail::plugin
