// How an instance keeps the sounds that its voices take.

#include "app/plugin/Instance.h"
#include "app/plugin/Player.h"

#include <algorithm>
#include <iterator>
#include <mutex>
#include <optional>
#include <vector>

namespace spectrail::plugin {

void Instance::awaitHeldSounds() {
    std::unique_lock lock(stateMutex_);
    keepTakenSounds();
    const Status playing = status_; // with the workers, which the player must not outlive
    const PluginState state = announced();
    lock.unlock();
    if (!playing.player)
        return;
    playing.player->engine().awaitHeldSounds({.decks = {state.decks[0], state.decks[1]}});
    lock.lock();
    keepTakenSounds();
}

std::vector<KeptSound> Instance::keptSince(int number) {
    const std::scoped_lock lock(stateMutex_);
    return {std::ranges::upper_bound(kept_, number, {}, &KeptSound::number), kept_.end()};
}

/// The tails have these already, so no scene needs to be loaded.
void Instance::keepTakenSounds() {
    if (status_.player)
        for (const TakenSound& taken : status_.player->engine().takeHeldSounds())
            if (taken.epoch == epoch_)
                keepSound(taken);
}

void Instance::keepSound(const TakenSound& taken) {
    const auto store = [&](Deck deck, int index) {
        Voice& voice = state_.decks[indexOf(deck)].voices.at(index);
        voice.held = taken.sound;
        std::erase_if(kept_,
                      [&](const KeptSound& kept) { return kept.taken.deck == deck && kept.taken.voice == voice.id; });
        kept_.push_back({++keptSounds_, {deck, voice.id, taken.epoch, taken.sound, taken.byUser}});
    };
    Preset withHostsValues = current().decks[indexOf(taken.deck)];
    const std::optional<int> index = keep(taken, withHostsValues);
    if (!index)
        return;
    store(taken.deck, *index);
    if (!state_.playsB) // it is to stay the same as A, and so cost nothing
        store(Deck::B, *index);
}

} // namespace spectrail::plugin
