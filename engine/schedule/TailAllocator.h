#pragma once

#include "engine/schedule/Tail.h"
#include "engine/tail/TailBackend.h"

#include <cstdint>
#include <set>
#include <vector>

namespace spectrail {

/// Decides which tails exist, as a synthesiser's voice allocator does: it starts them, releases them, steals the
/// quietest when too many ring, and drops those that have ended. It serves one moment, and works on a copy.
struct TailAllocator {
    const EngineConfig& config;
    const TailBackend& backend;
    const Scene& scene;
    Position now;
    std::uint64_t fadedInSerial; ///< of the plan that has faded in
    std::uint64_t nextSerial;    ///< of the plan that will be built from this
    std::vector<Tail> tails;     ///< by deck, with the active ones first and in their preset's order

    /// Gives each voice of the scene an active tail, and releases all others.
    void assign(int deviceFrames);

    /// Fades out the tails that have ended or that ring in a group that is `tooHeavy`, and drops those that have faded.
    /// Returns whether anything changed.
    bool reclaim(const std::set<GroupKey>& tooHeavy);

    /// The tails that the scene's voices ask for, without their resources.
    std::vector<Tail> activeTails(int deviceFrames) const;

private:
    void findMotion(std::vector<Tail>& active) const;
    void release(Tail& tail, const std::vector<Tail>& active) const;
    void supersede(Tail& tail, const Tail& next) const;
    void fadeOut(TailLife& life) const;
    bool hasEnded(const Tail& tail) const;
    bool dropFaded();
    void stealQuietest();
};

} // namespace spectrail
