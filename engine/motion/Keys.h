#pragma once

// What plays the voices that have keys (docs/algorithm.md). Only the audio thread may call.

#include "engine/motion/Keyboard.h"
#include "engine/tail/Notes.h"

#include <array>
#include <cstdint>

namespace spectrail {

/// The attack and release of one voice's notes. A level depends on positions alone, and not on when it is read.
class NoteLevels {
public:
    static constexpr int mostNotes = 8;

    struct Times {
        double attackFrames = 1;
        double releaseFrames = 1;
        double stealFrames = 1; ///< the release of a note that is choked, or makes room for another

        bool operator==(const Times&) const = default;
    };

    /// Starts and releases notes as the keyboard now has them. Returns when their levels will have come to rest.
    Position follow(const Keyboard& keyboard, const Times& times, Position now);

    Notes at(Position position) const;

private:
    struct Note {
        enum class Stage { Ended, Down, Released, Stolen };
        Stage stage = Stage::Ended;
        int channel = 0;
        int key = 0;
        float semitones = 0; ///< from middle C, with the wheel and its tuning
        double from = 0;     ///< its level at `since`
        double velocity = 0;
        Position since = 0;
    };

    double fallFrames(const Note& note) const;
    Position restsAt(const Note& note) const;
    double levelOf(const Note& note, Position position) const;
    void enter(Note& note, Note::Stage stage, Position now) const;
    void startPressedKeys(const Keyboard& keyboard, int channel, Position now);
    Note& placeFor(int channel, int key, Position now);

    std::array<Note, Chord::mostNotes> notes_;
    Times times_;
    std::uint64_t presses_ = 0; ///< of the keyboard, that it has played
};

} // namespace spectrail
