// How an instance builds its player, keeps it up to date, and lends it to the audio thread.

#include "app/plugin/Entry.h"
#include "app/plugin/Instance.h"
#include "app/plugin/Player.h"
#include "app/plugin/Workers.h"
#include "engine/base/MemoryError.h"
#include "engine/base/Threads.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <new>
#include <optional>
#include <string>
#include <utility>

namespace spectrail::plugin {

void Instance::activate(double sampleRate) {
    keys_.restart(sampleRate);
    endBlock();
    restarts_ = true;
    const bool noiseIsContested = noise_.activate();
    if (sampleRate == sampleRate_) {
        if (noiseIsContested && realTimePriority() == 0) { // a real-time thread leaves it to the chores
            const std::scoped_lock control(controlMutex_);
            if (noise_.mustMove())
                loadAtOnce();
        }
        return;
    }
    {
        const std::scoped_lock control(controlMutex_);
        finishCaptures();
        sampleRate_ = sampleRate;
        idlePlayer_ = nullptr;
        rebuild();
    }
    NoiseClaim::reviewPicks();
}

Player* Instance::beginBlock() {
    if (playing_ == nullptr)
        playing_ = idlePlayer_.exchange(nullptr);
    if (playing_ == nullptr)
        return nullptr;
    if (restarts_.exchange(false)) {
        playing_->restart();
        hasPlayed_ = true;
        noise_.notePlayed();
    }
    return playing_->beginBlock() ? playing_ : nullptr;
}

void Instance::endBlock() {
    if (playing_ != nullptr)
        idlePlayer_ = std::exchange(playing_, nullptr);
}

float Instance::gainWithoutPlayer() const {
    const double rate = sampleRate_;
    const bool ratePlays = rate >= minSampleRate && rate <= maxSampleRate;
    return ratePlays && values_[Bypass] == 0 ? levelGain(values_[Dry]) : 1;
}

/// The caller has taken the former player from the audio thread, if there was one.
Instance::Load Instance::rebuild() {
    Status next;
    restarts_ = needsPlayer_ = true;
    try {
        next.workers = status_.workers;
        if (!next.workers) {
            const std::shared_ptr<Workers> shared = Workers::shared();
            shared->add(this, [this] { doChores(); });
            next.workers = shared;
        }
        const double asked = sampleRate_;
        const auto rate = static_cast<int>(std::isfinite(asked) ? std::lround(std::clamp(asked, 0.0, 1e9)) : 0);
        next.player = std::make_shared<Player>(rate, next.workers->compute(), values_);
        needsPlayer_ = false;
    } catch (const std::bad_alloc&) {
        next.problem = "Out of memory."; // short enough to need none
    } catch (const std::exception& error) {
        needsPlayer_ = false;
        next.problem = error.what() + std::string(" The sound passes unchanged.");
    }
    Player* player = next.player.get();
    {
        const std::scoped_lock lock(stateMutex_);
        next.generation = status_.generation;
        std::swap(status_, next);
    }
    next = {}; // before the new voices take their memory
    const Load result = player != nullptr ? loadScene(*player) : (needsPlayer_ ? Load::Failed : Load::Done);
    idlePlayer_ = player;
    return result;
}

Instance::Load Instance::loadScene(Player& player) {
    std::string refusal;
    Load result = Load::Done;
    try {
        std::unique_lock lock(stateMutex_);
        updateTrims();
        sceneChanged_ = false;
        const std::uint32_t revision = values_.revision();
        const HostMask ownedByHost = values_.ownedByHost();
        const PluginState state = current();
        Scene scene{.decks = {state.decks[0]}, .watch = openEditors_ > 0 ? watch_ : std::nullopt, .epoch = epoch_};
        if (state.playsB)
            scene.decks[1] = state.decks[1];
        lock.unlock();
        noise_.applyTo(scene, player.sampleRate());
        player.load(scene, revision, ownedByHost);
    } catch (const std::bad_alloc&) {
        result = Load::Failed;
    } catch (const std::exception& error) {
        result = orElse(Load::Failed, [&] { // even the message may lack memory
            refusal = error.what();
            return dynamic_cast<const MemoryError*>(&error) != nullptr ? Load::Refused : Load::Failed;
        });
    }
    const std::scoped_lock lock(stateMutex_);
    // The chores try again, unless the former scene plays on and the editor can say why.
    sceneChanged_ = sceneChanged_ || (result == Load::Failed && (refusal.empty() || !player.hasScene()));
    status_.refusal = std::move(refusal);
    return result;
}

/// Only the audio thread lets old voices end, so a player that the host has stopped calling is replaced instead.
Instance::Load Instance::loadOrRebuild(bool prefersNewPlayer) {
    if (needsPlayer_)
        return rebuild();
    if (!status_.player)
        return Load::Done;
    if ((prefersNewPlayer || status_.player->isBackedUp()) && idlePlayer_.exchange(nullptr) != nullptr)
        return rebuild();
    return loadScene(*status_.player);
}

/// A host may bounce as soon as it has restored a state, and must not get a fade from the state before.
Instance::Load Instance::loadAtOnce() {
    return loadOrRebuild(restarts_);
}

void Instance::doChores() {
    if (chore_)
        chore_();
    const std::unique_lock control(controlMutex_, std::try_to_lock);
    if (!control)
        return;
    std::unique_lock lock(stateMutex_);
    values_.acceptDeferred();
    applyCaptures();
    const bool sceneChanged = sceneChanged_;
    const bool measuring = openEditors_ > 0;
    const bool editorNeedsSounds = hostHasFrozenAnew() && measuring; // it may save them while no audio runs
    const double offsetDb = state_.loudnessOffsetDb;
    lock.unlock();
    try {
        if (editorNeedsSounds || (sceneChanged && status_.player && status_.player->isBackedUp()))
            finishCaptures(); // a player that is backed up is about to be replaced
        if (noise_.mustMove())
            loadAtOnce();
        else if (sceneChanged || needsPlayer_)
            loadOrRebuild(false);
        if (status_.player) {
            status_.player->setMeasuring(measuring, offsetDb);
            status_.player->engine().maintain();
        }
    } catch (const std::exception& error) {
        const std::scoped_lock again(stateMutex_);
        status_.refusal = error.what();
    }
}

} // namespace spectrail::plugin
