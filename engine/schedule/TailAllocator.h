#pragma once

#include "engine/schedule/Tail.h"

#include <cstdint>
#include <vector>

namespace spectrail {

/// Decides which tails exist, as a synthesiser's voice allocator does: it starts them, releases them, steals the
/// quietest when too many ring, and drops those that have ended.
class TailAllocator {
public:
    TailAllocator(const EngineConfig& config, const Backend& backend) : config_(config), backend_(&backend) {}

    /// Gives each voice of `scene` an active tail, and releases all others.
    void assign(const Scene& scene, int deviceFrames, Position now);

    /// Fades out the tails that have ended, and drops those that have faded. `nextSerial` is that of the plan that will
    /// be built from this. Returns whether anything changed.
    bool reclaim(Position now, std::uint64_t settledSerial, std::uint64_t nextSerial);

    /// By deck, with the active ones first and in their preset's order.
    std::vector<Tail>& tails() { return tails_; }
    const std::vector<Tail>& tails() const { return tails_; }

private:
    std::vector<Tail> activeTails(const Scene& scene, int deviceFrames) const;
    void findState(const Scene& scene, std::vector<Tail>& active) const;
    void release(Tail& tail, const std::vector<Tail>& active, Position now) const;
    bool hasEnded(const Tail& tail, Position now) const;
    bool dropFaded(Position now, std::uint64_t settledSerial);
    void stealQuietest(Position now, std::uint64_t nextSerial);
    int framesInUse(const Tail& tail) const;

    EngineConfig config_;
    const Backend* backend_;
    int epoch_ = 0;
    std::vector<Tail> tails_;
};

} // namespace spectrail
