#pragma once

// Making one voice into many that are as loud together. docs/algorithm.md has the maths.

#include "engine/model/Automation.h"

#include <span>
#include <string>
#include <vector>

namespace spectrail {

struct Cloud {
    std::vector<std::vector<int>> families; ///< For each original, the indices of the voices that it has become.
    std::vector<std::string> warnings;      ///< One if any voice was too quiet for that many copies.

    /// The indices of all families, in rising order.
    std::vector<int> voices() const;
};

/// How far the copies of a voice lie from the values that it had.
struct CloudShape {
    std::vector<double> chordSemitones = {0}; ///< dealt out in turn, from the first voice on
    double pitchSemitones = 0;                ///< each way, around a note of the chord
    double pan = 0;                           ///< each way
    double decayFactor = 1;                   ///< each way
    double onsetMs = 0;                       ///< added to the tail delay of the last to come in
};

/// Makes each of `voices`, which are indices in rising order, into `copies` ordinary voices that follow one another.
/// The first keeps the original's id, seed and early part. Past maxVoices it throws Error, and changes nothing.
Cloud makeCloud(Preset& preset, std::span<const int> voices, int copies);

/// Spreads each family of a cloud that has just been made. Its first voice stays as it is, since it has the early part.
/// A range that would pass a parameter's limit ends there.
void shapeCloud(Preset& preset, const Cloud& cloud, const CloudShape& shape);

/// Gives the copies in each family the curves of its first voice, but for its own curve of the early part. A curve of
/// the tail's level is lowered as that level was.
void shareCurves(const Preset& preset, const Cloud& cloud, std::vector<Automation>& curves);

/// The indices of all its voices.
std::vector<int> everyVoiceOf(const Preset& preset);

} // namespace spectrail
