#include "engine/schedule/Planner.h"

#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/model/Parameter.h"

#include <utility>

namespace spectrail {
namespace {

constexpr int voicesPerBank = 8;

VoiceSound soundOf(const Tail& tail, int sampleRate) {
    VoiceSound sound{.tailDelayFrames = tail.delayFrames};
    if (tail.stage == Tail::Stage::Listening) {
        sound.echoes = designEchoes(tail.voice, sampleRate);
        sound.echoGain = tail.audible ? levelGain(tail.voice.erLevelDb) : 0;
        sound.sendGain = static_cast<float>(tail.voice.erSend);
    }
    if (tail.audible && tail.stage != Tail::Stage::Leaving)
        sound.tailGain = levelGain(tail.voice.tailLevelDb);
    return sound;
}

} // namespace

Planner::Planner(const EngineConfig& config, Backend& backend, Mixer& mixer)
    : config_(config), backend_(backend), mixer_(mixer), designer_(config.sampleRate), roster_(config) {}

void Planner::load(const Scene& scene, int deviceFrames) {
    std::array<float, 2> dryGains{};
    for (const int deck : {0, 1})
        if (const std::optional<Preset>& preset = scene.decks[deck]) {
            validate(*preset);
            dryGains[deck] = levelGain(preset->dryLevelDb);
        }

    const Mixer::Progress progress = mixer_.progress();
    Roster roster = roster_;
    roster.cast(scene, deviceFrames, progress.position);
    roster.weed(progress.position, progress.settledSerial, nextSerial_);
    checkMemory(roster);

    std::swap(dryGains_, dryGains);
    const auto formerWatch = std::exchange(watch_, scene.watch);
    try {
        realise(std::move(roster));
    } catch (...) {
        dryGains_ = dryGains;
        watch_ = formerWatch;
        throw;
    }
}

void Planner::maintain() {
    const Mixer::Progress progress = mixer_.progress();
    std::vector<std::shared_ptr<Plan>> spent; // destroyed outside the lock, since that can join a thread
    {
        const std::scoped_lock lock(plansMutex_);
        for (; !plans_.empty() && plans_.front()->serial < progress.adoptedSerial; plans_.pop_front())
            spent.push_back(std::move(plans_.front()));
    }
    for (const auto& entry : groups_)
        entry.second.group->releaseSpent();
    if (std::ranges::all_of(roster_.tails(), [](const Tail& tail) { return tail.stage == Tail::Stage::Listening; }))
        return;
    Roster roster = roster_;
    if (roster.weed(progress.position, progress.settledSerial, nextSerial_))
        realise(std::move(roster));
}

std::shared_ptr<const Plan> Planner::latest() const {
    const std::scoped_lock lock(plansMutex_);
    return plans_.empty() ? nullptr : plans_.back();
}

void Planner::checkMemory(const Roster& roster) const {
    constexpr std::uint64_t frameBytes = 2 * sizeof(float);
    std::vector<Tail> staying = roster.tails(); // the others go in a moment, and must not block the panic button
    std::erase_if(staying, [](const Tail& tail) { return tail.stage == Tail::Stage::Leaving; });
    std::uint64_t bytes = 0;
    for (const auto& entry : roster.shapesOf(staying)) {
        const GroupShape& shape = entry.second;
        bytes += backend_.hostBytes(shape);
        bytes += frameBytes * StereoRing::capacityFor(Group::inputFrames(shape, config_.blockFrames, config_.live));
        if (config_.live) // a change of members holds the state three times for a moment
            bytes += 2 * GroupState::bytes(shape);
    }
    for (const Tail& tail : staying)
        bytes += frameBytes * tail.ringFrames + sizeof(float) * (tail.key.size / 2);
    if (bytes > config_.memoryLimitBytes)
        throw Error("These voices would need about " + formatBytes(bytes) + " of memory, and " +
                    formatBytes(config_.memoryLimitBytes) + " are available. Use fewer voices or a smaller size.");
}

/// Builds first and commits last, so that a failure leaves the sound as it was.
void Planner::realise(Roster roster) {
    for (Tail& tail : roster.tails())
        equip(tail);

    std::map<GroupKey, Seated> groups;
    std::vector<std::pair<Group*, Group::Update>> updates;
    for (const auto& [key, shape] : roster.shapesOf(roster.tails())) {
        const auto existing = groups_.find(key);
        const bool isNew = existing == groups_.end();
        Seated& seated = groups[key];
        seated.group =
            isNew ? std::make_shared<Group>(shape, config_.blockFrames, config_.live) : existing->second.group;

        Group::Update update = updateFor(roster, key);
        for (const Group::Member& member : update.members)
            seated.tracks.push_back(member.track);
        if (isNew || seated.tracks != existing->second.tracks)
            update.processor = backend_.makeProcessor(shape);
        updates.emplace_back(seated.group.get(), std::move(update));
    }
    std::shared_ptr<Plan> plan = draft(roster, groups);

    for (auto& [group, update] : updates)
        group->post(std::move(update));
    {
        const std::scoped_lock lock(plansMutex_);
        plans_.push_back(plan);
    }
    mixer_.offer(plan.get());
    for (const auto& [key, seated] : groups_)
        if (!groups.contains(key))
            formerLateBlocks_ += seated.group->statistics().lateBlocks;
    groups_ = std::move(groups);
    roster_ = std::move(roster);
    ++nextSerial_;
}

void Planner::equip(Tail& tail) {
    if (!tail.track) {
        tail.track = std::make_shared<TailTrack>(tail.ringFrames);
        tail.player = std::make_shared<VoicePlayer>(std::shared_ptr<const StereoRing>(tail.track, &tail.track->ring));
    }
    tail.design = designer_.design(tail.voice);
}

Group::Update Planner::updateFor(const Roster& roster, const GroupKey& key) const {
    Group::Update update{.shortestDelayFrames = std::numeric_limits<int>::max()};
    for (const Tail& tail : roster.tails()) {
        if (tail.key != key)
            continue;
        const bool watched = watch_ && watch_->deck == tail.deck && tail.stage != Tail::Stage::Leaving &&
                             (watch_->voice == 0 ? tail.audible : watch_->voice == tail.voice.id);
        update.members.push_back({tail.track, tail.design, watched, tail.listensUntil});
        update.shortestDelayFrames = std::min(update.shortestDelayFrames, tail.delayFrames);
    }
    // An order that does not follow the preset's, so that only joining and leaving take a new processor.
    std::ranges::sort(update.members, {}, &Group::Member::track);
    return update;
}

std::shared_ptr<Plan> Planner::draft(const Roster& roster, const std::map<GroupKey, Seated>& groups) const {
    auto plan = std::make_shared<Plan>();
    plan->serial = nextSerial_;
    plan->dryGains = dryGains_;

    std::map<GroupKey, Plan::GroupEntry> entries;
    for (const Tail& tail : roster.tails()) {
        const std::shared_ptr<Group>& group = groups.at(tail.key).group;
        Plan::GroupEntry& entry =
            entries.try_emplace(tail.key, Plan::GroupEntry{group, nullptr, tail.delayFrames}).first->second;
        entry.shortestDelayFrames = std::min(entry.shortestDelayFrames, tail.delayFrames);
        ++entry.voices;
        if (tail.key.sender != 0 && tail.stage == Tail::Stage::Listening)
            entry.sender = tail.player.get();

        const auto slot = static_cast<int>(plan->voices.size());
        if (slot == 0 || plan->voices.back().deck != tail.deck || slot - plan->banks.back().firstVoice == voicesPerBank)
            plan->banks.push_back({slot, slot, StereoBuffer(config_.blockFrames)});
        ++plan->banks.back().endVoice;
        plan->voices.push_back(
            {tail.player, group.get(), soundOf(tail, config_.sampleRate), tail.deck, tail.voice.id, tail.index});
    }
    for (auto& entry : entries)
        plan->groups.push_back(std::move(entry.second));
    return plan;
}

} // namespace spectrail
