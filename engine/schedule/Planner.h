#pragma once

#include "engine/mix/Mixer.h"
#include "engine/schedule/Roster.h"
#include "engine/tail/TailDesign.h"

#include <deque>

namespace spectrail {

/// The control thread's side of the engine: builds and destroys all that the callback uses.
class Planner {
public:
    Planner(const EngineConfig& config, Backend& backend, Mixer& mixer);

    /// See Engine::load and Engine::maintain.
    void load(const Scene& scene, int deviceFrames);
    void maintain();

    /// The newest plan, or null before the first scene. Any thread but the callback.
    std::shared_ptr<const Plan> latest() const;

    /// Those of groups that no longer exist. Any thread.
    std::int64_t formerLateBlocks() const { return formerLateBlocks_; }

private:
    struct Seated {
        std::shared_ptr<Group> group;
        std::vector<std::shared_ptr<TailTrack>> tracks;
    };

    void checkMemory(const Roster& roster) const;
    void realise(Roster roster);
    void equip(Tail& tail);
    Group::Update updateFor(const Roster& roster, const GroupKey& key) const;
    std::shared_ptr<Plan> draft(const Roster& roster, const std::map<GroupKey, Seated>& groups) const;

    EngineConfig config_;
    Backend& backend_;
    Mixer& mixer_;
    TailDesigner designer_;
    Roster roster_;
    std::array<float, 2> dryGains_{};
    std::optional<Scene::Watch> watch_;
    std::map<GroupKey, Seated> groups_;
    std::uint64_t nextSerial_ = 1;
    std::atomic<std::int64_t> formerLateBlocks_ = 0;

    mutable std::mutex plansMutex_;
    std::deque<std::shared_ptr<Plan>> plans_;
};

} // namespace spectrail
