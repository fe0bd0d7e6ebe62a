#include "app/plugin/Instance.h"

#include "app/plugin/Player.h"
#include "app/plugin/Programs.h"
#include "app/plugin/Workers.h"

#include <algorithm>
#include <exception>
#include <new>
#include <utility>
#include <vector>

namespace spectrail::plugin {
namespace {

Preset withNewVoiceIds(Preset preset) {
    for (Voice& voice : preset.voices)
        voice.id = newVoiceId();
    return preset;
}

PluginState firstState() {
    return {.decks = {withNewVoiceIds(programs()[0]), withNewVoiceIds(programs()[0])}};
}

} // namespace

Instance::Instance(std::function<void()> chore) : chore_(std::move(chore)), state_(firstState()) {}

Instance::~Instance() {
    if (const std::shared_ptr<Workers> running = workers())
        running->remove(this);
}

/// A chore may be replacing the status.
std::shared_ptr<Workers> Instance::workers() {
    const std::scoped_lock lock(stateMutex_);
    return status_.workers;
}

std::string Instance::save() {
    const std::scoped_lock control(controlMutex_);
    finishCaptures();
    std::unique_lock lock(stateMutex_);
    if (unreadBytes_)
        return *unreadBytes_;
    values_.acceptDeferred();
    PluginState state = announced();
    lock.unlock();
    state.noiseVariant = noise_.store();
    return encodeState(state);
}

void Instance::restore(std::string_view bytes) {
    PluginState state = firstState();
    std::optional<std::string> unread;
    std::string cause;
    try {
        if (!bytes.empty())
            state = decodeState(bytes);
    } catch (const std::bad_alloc&) {
        throw; // the state is not damaged
    } catch (const std::exception& error) {
        unread = bytes;
        cause = error.what();
    }
    {
        const std::scoped_lock control(controlMutex_);
        finishCaptures();
        std::unique_lock lock(stateMutex_);
        loadState(std::move(state), Origin::Host, lock);
        unreadBytes_ = std::move(unread);
        unreadCause_ = std::move(cause);
    }
    NoiseClaim::reviewPicks();
}

HostMask Instance::loadProgram(int index) {
    if (index < 0 || index >= std::ssize(programs()))
        return 0;
    HostMask changed = 0;
    const std::scoped_lock control(controlMutex_);
    finishCaptures();
    std::unique_lock lock(stateMutex_);
    PluginState state = current();
    Preset& deck = state.decks[values_.announced(Crossfade) > 0.5 ? 1 : 0];
    Preset preset = withNewVoiceIds(programs()[index]);
    const bool keepsDry = state.dryLock || deck.dryLevelDb <= hostParameter(Dry).min;
    if (keepsDry)
        preset.dryLevelDb = deck.dryLevelDb;
    forEachId(deckIds & ~(keepsDry ? maskOf(Dry) : 0), [&](int id) {
        state.values[id] = roundedForHost(id, readFrom(preset, id));
        changed |= state.values[id] != values_.announced(id) ? maskOf(id) : 0;
    });
    state.program = preset.name;
    deck = std::move(preset);
    loadState(std::move(state), Origin::Program, lock);
    unreadBytes_.reset();
    return changed;
}

Instance::Lead Instance::lead() {
    const std::scoped_lock lock(stateMutex_);
    PluginState state = current();
    for (Preset& deck : state.decks)
        for (Voice& voice : deck.voices)
            if (voice.held.isPending()) // only this instance may capture it, and it leads again when it has
                voice.held = {};
    Edit edit{.decks = {state.decks[0], state.decks[1]},
              .matchLevels = state_.matchLevels,
              .epoch = epoch_,
              .dryLock = state_.dryLock};
    forEachId(allHostIds & ~values_.ownedByHost(), [&](int id) { edit.values[id] = values_[id]; });
    return {std::move(edit), state_.loudnessOffsetDb};
}

void Instance::follow(Lead lead) {
    {
        const std::scoped_lock lock(stateMutex_);
        lead.edit.generation = status_.generation;
        unconfirmedCaptures_.clear(); // the leader's sounds replace this instance's own
    }
    apply(lead.edit);
    setLoudnessOffset(lead.loudnessOffsetDb);
}

Instance::Status Instance::status() {
    const std::scoped_lock lock(stateMutex_);
    Status status = status_;
    status.epoch = epoch_;
    if (!state_.warnings.empty())
        status.unread = state_.warnings.front();
    if (unreadBytes_)
        status.unread = "The settings in this project cannot be read, so Default plays. " + unreadCause_ +
                        " The project keeps them until you change something here.";
    return status;
}

PluginState Instance::state() {
    const std::scoped_lock lock(stateMutex_);
    return current();
}

MacroLabels Instance::macroLabels() {
    const std::scoped_lock lock(stateMutex_);
    return macroLabelsOf(state_.decks);
}

std::vector<Replaced> Instance::replacedSince(int generation) {
    const std::scoped_lock lock(stateMutex_);
    return {std::ranges::lower_bound(replaced_, generation, {}, &Replaced::generation), replaced_.end()};
}

bool Instance::apply(const Edit& edit) {
    const std::scoped_lock lock(stateMutex_);
    if (edit.generation != status_.generation)
        return false;
    state_ = current();
    const std::array<Preset, 2> former = state_.decks;
    for (const auto& [id, value] : edit.values) {
        values_.setByEditor(id, value);
        state_.values[id] = values_[id];
    }
    for (const int deck : {0, 1})
        if (edit.decks[deck])
            state_.decks[deck] = *edit.decks[deck];
    if (!status_.player)
        cancelCaptures({.decks = edit.decks});
    state_ = current(); // the editor may not have seen the host's latest changes yet
    reapplyCaptures(edit);
    const bool playsB = state_.playsB || edit.matchLevels || state_.decks[0] != state_.decks[1];
    const bool decksChanged = state_.decks != former; // the editor also sends back the sounds that it is given
    if (decksChanged)
        replaced_.clear();
    if (decksChanged || !edit.values.empty() || edit.matchLevels != state_.matchLevels ||
        edit.dryLock != state_.dryLock)
        unreadBytes_.reset();
    if (edit.decks[0] || edit.decks[1] || playsB != state_.playsB || edit.watch != watch_ || edit.epoch != epoch_)
        requestScene();
    state_.playsB = playsB;
    state_.matchLevels = edit.matchLevels;
    state_.dryLock = edit.dryLock;
    watch_ = edit.watch;
    epoch_ = edit.epoch;
    updateTrims();
    return true;
}

void Instance::setEditorOpen(bool open) {
    const std::scoped_lock lock(stateMutex_);
    openEditors_ += open ? 1 : -1;
    if (watch_) // it counts only while an editor is open
        requestScene();
}

void Instance::setEditorSize(EditorSize size) {
    const std::scoped_lock lock(stateMutex_);
    state_.editorSize = size;
}

void Instance::setLoudnessOffset(double db) {
    const std::scoped_lock lock(stateMutex_);
    state_.loudnessOffsetDb = db;
    updateTrims();
}

PluginState Instance::current() const {
    PluginState state = state_;
    forEachId(values_.ownedByHost(), [&](int id) { state.set(id, values_[id]); });
    return state;
}

PluginState Instance::announced() const {
    PluginState state = current();
    for (int id = 0; id < hostParameterCount; ++id)
        if (const double value = values_.announced(id); value != state.values[id])
            state.set(id, value);
    return state;
}

/// The state is in force before its voices are built, so that a block that comes meanwhile has its dry level.
void Instance::loadState(PluginState state, Origin origin, std::unique_lock<std::mutex>& stateLock) {
    constexpr std::size_t mostReplaced = 50;
    const bool opensProject = origin == Origin::Host && !hasPlayed_;
    PluginState former = current();
    std::vector<Replaced> replaced = opensProject ? std::vector<Replaced>() : replaced_;
    if (!opensProject && state.decks != former.decks)
        replaced.push_back({status_.generation, former.decks});
    if (replaced.size() > mostReplaced)
        replaced.erase(replaced.begin() + 1); // the oldest is the user's own work
    state.playsB = state.playsB || state.decks[0] != state.decks[1];
    former.noiseVariant = noise_.variant();
    std::optional<Scene::Watch> watch;
    int generation = status_.generation + 1;

    const auto swapIn = [&](PluginState& next) { // it allocates only in the load, so a second call undoes the first
        state_ = std::move(next);
        std::swap(replaced_, replaced);
        std::swap(watch_, watch);
        std::swap(status_.generation, generation);
        program_ = programNamed(state_.program).value_or(0);
        values_.reset(state_.values);
        if (origin == Origin::Host)
            noise_.restore(state_.noiseVariant);
        stateLock.unlock();
        const Load result = loadAtOnce();
        stateLock.lock();
        return result;
    };
    // A project that is too large for this machine still opens, so that saving it loses nothing.
    if (const Load result = swapIn(state); result == Load::Failed || (result == Load::Refused && !opensProject)) {
        swapIn(former);
        throw std::bad_alloc();
    }
    unconfirmedCaptures_.clear();
}

void Instance::updateTrims() {
    if (status_.player)
        status_.player->setTrims(LoudnessMatcher::trimsFor(state_.matchLevels ? state_.loudnessOffsetDb : 0));
}

void Instance::requestScene() {
    sceneChanged_ = true;
    if (status_.workers)
        status_.workers->wake();
}

} // namespace spectrail::plugin
