#pragma once

#include "engine/mix/Mixer.h"
#include "engine/schedule/Group.h"
#include "engine/schedule/TailAllocator.h"
#include "engine/tail/TailDesign.h"

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace spectrail {

/// The control thread's side of the engine: builds and destroys all that the other threads use.
class Planner {
public:
    /// What the newest plan was built from. It never changes, so observers may read it at leisure.
    struct Snapshot {
        std::vector<Tail> tails;
        std::map<GroupKey, std::shared_ptr<Group>> groups;
        std::int64_t formerLateBlocks = 0; ///< of groups that no longer exist
    };

    Planner(const EngineConfig& config, Backend& backend, WorkerPool& pool, Mixer& mixer, EventQueue& events);

    /// See Engine::load and Engine::maintain.
    void load(const Scene& scene, int deviceFrames);
    void maintain();

    /// Any thread but the audio thread.
    std::shared_ptr<const Snapshot> snapshot() const;
    void send(const Event& event);

private:
    /// The tracks of a processor's outputs, by its group and its input.
    using Outputs = std::map<std::pair<GroupKey, const InputRing*>, std::vector<std::shared_ptr<GroupTrack>>>;

    void restructure(const Scene& scene, int deviceFrames);
    void check(const std::vector<Tail>& tails) const;
    void prepare(Tail& tail);
    void commit(const Scene& scene, TailAllocator allocator);

    const EngineConfig config_;
    Backend& backend_;
    WorkerPool& pool_;
    Mixer& mixer_;
    EventQueue& events_;
    TailDesigner designer_;

    std::optional<Scene> scene_;
    int deviceFrames_ = 0;
    TailAllocator allocator_;
    std::vector<Sum> sums_;
    Outputs outputs_;
    std::uint64_t tailsMade_ = 0;
    std::deque<std::shared_ptr<Plan>> plans_;
    std::atomic<std::uint64_t> serial_ = 0; ///< of the newest plan

    mutable std::mutex snapshotMutex_;
    std::shared_ptr<const Snapshot> snapshot_ = std::make_shared<Snapshot>();
};

} // namespace spectrail
