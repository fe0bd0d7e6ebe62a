#pragma once

#include "engine/mix/Mixer.h"
#include "engine/schedule/Lineup.h"
#include "engine/schedule/TailAllocator.h"
#include "engine/tail/TailBackend.h"
#include "engine/tail/VoiceDesign.h"

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace spectrail {

/// The control thread's side of the engine. It turns each scene into a Lineup of tails and groups, and into a Plan for
/// the audio thread. It allocates and frees everything that the audio thread and the groups use.
class Planner {
public:
    Planner(const EngineConfig& config, TailBackend& backend, WorkerPool& pool, Mixer& mixer, EventQueue& events);

    /// See Engine::load and Engine::maintain.
    void load(Scene scene, int deviceFrames);
    void maintain();

    /// Any thread but the audio thread.
    std::shared_ptr<const Lineup> lineup() const;
    void send(const Event& event) { events_.send({&event, 1}, serial_); }

private:
    using Updates = std::map<Group*, Group::Update>;

    std::optional<Scene> deferPendingSounds(Scene& scene) const;
    void restructure(const Scene& scene, int deviceFrames);
    TailAllocator allocatorFor(const Scene& scene) const;
    std::set<GroupKey> tooHeavyGroups() const;
    void commit(const Scene& scene, std::vector<Tail> tails);
    void buildResources(Tail& tail);
    Updates buildGroups(const Scene& scene, Lineup& next) const;
    void handOver(const Scene& scene, std::shared_ptr<const Lineup> next, Updates& updates);

    const EngineConfig config_;
    TailBackend& backend_;
    WorkerPool& pool_;
    Mixer& mixer_;
    EventQueue& events_;
    VoiceDesigner designer_;

    std::optional<Scene> scene_;
    std::optional<Scene>
        pendingScene_; ///< The same, if it has pending sounds. It is loaded again once they are complete.
    int deviceFrames_ = 0;
    int estimateRevision_ = 0; ///< The back end's revision when the tail delays were last computed.

    std::uint64_t tailsMade_ = 0;
    std::deque<std::shared_ptr<Plan>> plans_;
    std::atomic<std::uint64_t> serial_ = 0; ///< The newest plan's serial number.

    mutable std::mutex lineupMutex_;
    std::shared_ptr<const Lineup> lineup_ = std::make_shared<Lineup>();
};

} // namespace spectrail
