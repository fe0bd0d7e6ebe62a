#pragma once

#include "engine/motion/HeldKeys.h"
#include "engine/motion/MotionState.h"

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

namespace spectrail {

/// Walks through the curves and notes of a plan. Only the audio thread may call, and it never allocates.
class SequencePlayer {
public:
    class Listener {
    public:
        virtual ~Listener() = default;
        /// The curve's voices are to follow `ramp` from `now` on. It has `jumped` there, or else played up to there.
        virtual void followCurve(const MotionPlan::Curve& curve, const Ramp& ramp, bool jumped, Position now) = 0;
        virtual void playNote(Deck deck, const Event& event, Position now) = 0;
    };

    SequencePlayer(int sampleRate, Listener& listener) : sampleRate_(sampleRate), listener_(listener) {}

    /// `plan` must live until the next one is adopted. Notes that sound in both plans go on without a new attack.
    void adopt(MotionPlan& plan);

    /// The stream's position `now` is that place in the sequences.
    void locate(const Location& location, Position now);
    /// The same for their start, after the keyboards have been reset.
    void restart(Position origin);

    /// Passes on all that is due at `now`. Returns whether a note or a point falls exactly there.
    bool play(Position now);

    /// The stream's position at which `play` must next be called.
    Position nextDue() const { return nextDue_; }

private:
    static constexpr Position notDue = std::numeric_limits<Position>::max() / 2;

    struct NoteCursor {
        const Sequence* sequence = nullptr;
        std::size_t next = 0;
        HeldKeys held;
        bool mustChase = false;
    };

    Position frameOf(double seconds) const { return std::llround(seconds * sampleRate_); }
    Position frameAt(Position position) const { return runs_ ? position - origin_ : stoppedAt_; }
    bool playCurve(MotionPlan::Curve& curve, Position now);
    bool playNotes(Deck deck, Position now);
    void chaseNotes(Deck deck, Position now);

    const int sampleRate_;
    Listener& listener_;
    MotionPlan* plan_ = nullptr;
    Position origin_ = 0; ///< the stream's position of the sequences' start, while they run
    Position stoppedAt_ = 0;
    bool runs_ = true;
    bool rereadsCurves_ = false;
    bool jumped_ = false;
    Position nextDue_ = notDue;
    std::array<NoteCursor, 2> notes_;
};

} // namespace spectrail
