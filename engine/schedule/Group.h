#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/schedule/EnvelopeView.h"
#include "engine/schedule/Overload.h"

#include <atomic>
#include <cstdint>
#include <future>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

/// Computes the tails of one group. It receives updates from the control thread and input from the audio thread, and
/// runs its subgroups. Live, it is a task on the pool's threads. In a render, it runs inside Engine::process.
class Group final : public GroupLink {
public:
    struct Update {
        std::vector<Subgroup> subgroups;
        int shortestDelayFrames = 0;
    };

    struct Statistics {
        std::int64_t lateBlocks = 0;
        double load = 0;     ///< recent time spent computing, per time played
        std::string failure; ///< why the group has fallen silent, if it has
    };

    Group(const GroupKey& key, const EngineConfig& config, WorkerPool& pool);

    // Any thread but the audio thread. These wait only for a short lock.
    /// The group adopts the update before its next batch of hops. It replaces one that is still pending.
    void post(Update update);
    Statistics statistics() const;
    const EnvelopeView& view() const { return view_; }
    /// Destroys what updates have replaced, so that the group's own thread never has to.
    void collectGarbage();
    /// Live only. The future is ready once the group has worked through its input so far, and captured all that was
    /// due.
    std::future<void> flushCaptures();

    void run() override;
    using GroupLink::hasFailed;

private:
    bool runTask();
    bool computeBatch();
    bool captureNext(Position start);
    void applyUpdate();
    ConstStereoView inputOf(const Subgroup& subgroup, Position start, int frames);
    void noteRest(Position end);

    WorkerPool& pool_;
    std::atomic<std::int64_t> skippedBlocks_ = 0;
    LoadMeter load_;
    EnvelopeView view_;

    // Only the group's thread uses these.
    Update current_;
    int longestRingFrames_ = 0;
    Position soundedUntil_ = 0;
    StereoBuffer silence_;

    mutable std::mutex mutex_;
    std::optional<Update> pending_;
    std::vector<Update> garbage_;
    std::multimap<Position, std::promise<void>> flushes_; ///< By the input position at which each was requested.
    std::string failure_;

    std::optional<TaskThreads::Task> task_; ///< last, so that it ends first
};

} // namespace spectrail
