#pragma once

#include "engine/tail/TailCoefficients.h"

#include <array>

namespace spectrail {

/// What the keys play in one voice at one moment.
struct Notes {
    struct Note {
        float semitones = 0; ///< from middle C, with the bend
        float gain = 0;
    };

    std::array<Note, Chord::mostNotes> each;
    int count = 0;
};

} // namespace spectrail
