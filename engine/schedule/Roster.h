#pragma once

#include "engine/EngineConfig.h"
#include "engine/mix/Plan.h"

#include <map>

namespace spectrail {

/// Voices with equal keys share a group.
struct GroupKey {
    int epoch = 0;
    int size = 0;
    int hop = 0;
    /// A voice that sends its echoes to its tail has an input, and so a group, of its own.
    Deck senderDeck = Deck::A;
    VoiceId sender = 0;

    auto operator<=>(const GroupKey&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// One tail in the engine.
///
/// An envelope fits one size and hop only. So when a voice changes those, or leaves, its tail is not cut off: it stops
/// listening and rings out, while a new one starts. If the voice comes back in time, its tail listens again.
struct Tail {
    enum class Stage {
        Listening,
        RingingOut, ///< still follows its voice's other knobs, freeze among them, for as long as the voice exists
        Leaving,    ///< silent in the plan, and destroyed once that plan has faded in
    };

    Deck deck = Deck::A;
    Voice voice;
    int index = -1; ///< in the preset, while listening
    bool audible = true;
    GroupKey key;
    int delayFrames = 0;
    int ringFrames = 0;

    Stage stage = Stage::Listening;
    Position bornAt = 0;
    Position retiredAt = 0;
    Position listensUntil = std::numeric_limits<Position>::max();
    std::optional<Position> hurryAt; ///< for a tail whose voice is gone: when it is made to end
    Position dismissedAt = 0;
    std::uint64_t silentFromSerial = 0;

    // Null until the planner has built them.
    std::shared_ptr<TailTrack> track;
    std::shared_ptr<VoicePlayer> player;
    TailVoice design;
};

/// Decides which tails exist. It is a value that allocates no audio memory, so a change can be tried on a copy.
class Roster {
public:
    explicit Roster(const EngineConfig& config) : config_(config) {}

    /// Gives each voice of `scene` a listening tail, and lets all others ring out.
    void cast(const Scene& scene, int deviceFrames, Position now);

    /// Sends away tails that have died, and forgets those whose farewell has been played. `nextSerial` is that of the
    /// plan that will be built from this. Returns whether anything changed.
    bool weed(Position now, std::uint64_t settledSerial, std::uint64_t nextSerial);

    /// By deck, with the listening ones first and in their preset's order.
    std::vector<Tail>& tails() { return tails_; }
    const std::vector<Tail>& tails() const { return tails_; }

    /// The groups that `tails` need.
    std::map<GroupKey, GroupShape> shapesOf(const std::vector<Tail>& tails) const;

private:
    std::map<GroupKey, int> shortestDelays(const std::vector<Tail>& tails, int deviceFrames) const;
    bool hasDied(const Tail& tail, Position now) const;
    bool forgetDeparted(Position now, std::uint64_t settledSerial);
    std::vector<Tail> wantedTails(const Scene& scene, int deviceFrames) const;
    int framesInUse(const Tail& tail) const;
    void shedExcess(Position now, std::uint64_t nextSerial);

    EngineConfig config_;
    int epoch_ = 0;
    std::vector<Tail> tails_;
};

} // namespace spectrail
