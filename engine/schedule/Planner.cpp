#include "engine/schedule/Planner.h"

#include "engine/base/Assert.h"
#include "engine/base/Error.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"
#include "engine/model/Parameter.h"
#include "engine/schedule/PlanBuilder.h"
#include "engine/schedule/SceneChanges.h"
#include "engine/schedule/Sums.h"

#include <algorithm>
#include <utility>

namespace spectrail {
namespace {

/// The main memory that `tails` take, but for those that go in a moment: they must not block the panic button.
std::uint64_t bytesFor(const std::vector<Tail>& tails, const EngineConfig& config, const Backend& backend) {
    constexpr std::uint64_t frameBytes = 2 * sizeof(float);
    std::map<std::pair<GroupKey, const Tail*>, int> processors;
    std::uint64_t bytes = 0;
    for (const Tail& tail : tails)
        if (tail.stage != Tail::Stage::FadingOut) {
            ++processors[{tail.key, tail.sends ? &tail : nullptr}];
            bytes += frameBytes * tail.ringFrames + sizeof(float) * (tail.key.size / 2);
        }
    for (const auto& [place, voices] : processors) {
        GroupShape shape = place.first.shape(config);
        shape.voices = voices;
        bytes += backend.hostBytes(shape) + frameBytes * StereoRing::capacityFor(GroupLink::inputFrames(shape, config));
        if (config.live) // a change of members can hold the state three times for a moment
            bytes += 2 * GroupState::bytes(shape);
    }
    return bytes;
}

/// An event has turned up a send that no scene has.
bool lacksInput(const Tail& tail) {
    return tail.stage == Tail::Stage::Active && !tail.sends && tail.voiceState->motion.inForce()[Control::ErSend] > 0;
}

} // namespace

Planner::Planner(const EngineConfig& config, Backend& backend, WorkerPool& pool, Mixer& mixer, EventQueue& events)
    : config_(config), backend_(backend), pool_(pool), mixer_(mixer), events_(events), designer_(config.sampleRate),
      allocator_(config, backend) {}

void Planner::load(const Scene& scene, int deviceFrames) {
    SPECTRAIL_ASSERT(!isAudioThread());
    try {
        for (const std::optional<Preset>& preset : scene.decks)
            if (preset)
                validate(*preset);
        if (scene_ && deviceFrames == deviceFrames_ && backend_.readsExtras() && sameStructure(*scene_, scene))
            events_.send(takeValueChanges(scene, allocator_.tails()), serial_);
        else
            restructure(scene, deviceFrames);
        scene_ = scene;
    } catch (...) {
        if (scene_ && scene_->epoch != scene.epoch) { // the panic button works all the same
            Scene cleared = *scene_;
            cleared.epoch = scene.epoch;
            restructure(cleared, deviceFrames);
            scene_ = std::move(cleared);
        }
        throw;
    }
}

void Planner::restructure(const Scene& scene, int deviceFrames) {
    const Mixer::Progress progress = mixer_.progress();
    TailAllocator allocator = allocator_;
    allocator.assign(scene, deviceFrames, progress.position);
    allocator.reclaim(progress.position, progress.settledSerial, serial_ + 1);
    check(allocator.tails());
    commit(scene, std::move(allocator));
    deviceFrames_ = deviceFrames;
}

void Planner::maintain() {
    SPECTRAIL_ASSERT(!isAudioThread());
    const Mixer::Progress progress = mixer_.progress();
    while (!plans_.empty() && plans_.front()->serial < progress.settledSerial)
        plans_.pop_front();
    for (const auto& entry : snapshot_->groups)
        entry.second->collectGarbage();

    const auto needsCare = [](const Tail& tail) { return tail.stage != Tail::Stage::Active || lacksInput(tail); };
    if (std::ranges::none_of(allocator_.tails(), needsCare))
        return;
    TailAllocator allocator = allocator_;
    bool changed = allocator.reclaim(progress.position, progress.settledSerial, serial_ + 1);
    for (Tail& tail : allocator.tails())
        if (lacksInput(tail)) {
            tail.sends = true;
            tail.sends = bytesFor(allocator.tails(), config_, backend_) <= config_.memoryLimitBytes;
            tail.summable = tail.summable && !tail.sends;
            changed = changed || tail.sends;
        }
    if (changed)
        commit(*scene_, std::move(allocator));
}

std::shared_ptr<const Planner::Snapshot> Planner::snapshot() const {
    SPECTRAIL_ASSERT(!isAudioThread());
    const std::scoped_lock lock(snapshotMutex_);
    return snapshot_;
}

void Planner::send(const Event& event) {
    events_.send({&event, 1}, serial_);
}

void Planner::check(const std::vector<Tail>& tails) const {
    if (!backend_.readsExtras() && std::ranges::any_of(tails, [](const Tail& tail) { return tail.key.window != 0; }))
        throw Error(backend_.description() + " has no short window. Set window to full.");
    if (const std::uint64_t bytes = bytesFor(tails, config_, backend_); bytes > config_.memoryLimitBytes)
        throw Error("These voices would need about " + formatBytes(bytes) + " of memory, and " +
                    formatBytes(config_.memoryLimitBytes) + " are available. Use fewer voices or a smaller size.");
}

void Planner::prepare(Tail& tail) {
    if (!tail.track) {
        tail.number = ++tailsMade_;
        tail.track = std::make_shared<GroupTrack>(tail.ringFrames, GroupLink::queuedHops(tail.key.hop, config_),
                                                  tail.voiceState->motion.inForce());
        tail.player = playerOf(tail.track);
    }
    if (tail.sends && !tail.input)
        tail.input = std::make_shared<InputRing>(GroupLink::inputFrames(tail.key.shape(config_), config_));
    tail.design = designer_.design(tail.voice);
}

/// Builds first and hands over last, so that a failure leaves the sound as it was.
void Planner::commit(const Scene& scene, TailAllocator allocator) {
    std::vector<Tail>& tails = allocator.tails();
    for (Tail& tail : tails)
        prepare(tail);
    std::vector<Sum> sums = sums_;
    assignSums(tails, sums, config_, mixer_.progress().position);
    const PlanBuilder builder{config_, scene, tails, sums};

    auto next = std::make_shared<Snapshot>(Snapshot{tails, {}, snapshot_->formerLateBlocks});
    std::vector<std::pair<Group*, Group::Update>> updates;
    Outputs outputs;
    for (const Tail& tail : tails) {
        std::shared_ptr<Group>& group = next->groups[tail.key];
        if (group)
            continue;
        const auto running = snapshot_->groups.find(tail.key);
        group =
            running != snapshot_->groups.end() ? running->second : std::make_shared<Group>(tail.key, config_, pool_);
        updates.emplace_back(group.get(), builder.updateFor(tail.key, backend_));
        for (Subgroup& subgroup : updates.back().second.subgroups) {
            outputs[{tail.key, subgroup.input()}] = subgroup.tracks();
            const auto known = outputs_.find({tail.key, subgroup.input()});
            GroupShape shape = subgroup.shape();
            shape.startsGroup = known == outputs_.end();
            if (shape.startsGroup || known->second != subgroup.tracks())
                subgroup.processor = backend_.makeProcessor(shape);
        }
    }
    for (const auto& [key, group] : snapshot_->groups)
        if (!next->groups.contains(key))
            next->formerLateBlocks += group->statistics().lateBlocks;
    plans_.push_back(builder.planFor(next->groups));

    plans_.back()->serial = ++serial_;
    for (auto& [group, update] : updates)
        group->post(std::move(update));
    events_.send(takeValueChanges(scene, tails), serial_);
    mixer_.offer(plans_.back().get());
    allocator_ = std::move(allocator);
    sums_ = std::move(sums);
    outputs_ = std::move(outputs);
    std::shared_ptr<const Snapshot> former; // destroyed after the lock is released
    const std::scoped_lock lock(snapshotMutex_);
    former = std::exchange(snapshot_, std::move(next));
}

} // namespace spectrail
