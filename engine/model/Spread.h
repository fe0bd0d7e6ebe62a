#pragma once

// Giving voices different values of one key. docs/algorithm.md has the rules.

#include "engine/model/Parameter.h"

#include <span>
#include <string_view>
#include <vector>

namespace spectrail {

struct Spread {
    const Parameter* parameter = nullptr;
    std::vector<double> values; ///< The two ends of a range, or a list that is dealt out in turn.
    bool isRange = true;
};

/// Reads "KEY=LOW:HIGH" or "KEY=A,B,C". Throws an Error that names the cause.
Spread parseSpread(std::string_view text);

/// Reads what follows the equals sign.
Spread parseSpreadValues(const Parameter& parameter, std::string_view values);

/// Sets the key in each of `voices`, which are indices into the preset.
void applySpread(const Spread& spread, Preset& preset, std::span<const int> voices);

/// For each of `voices`, a share from 0 to 1. The shares are evenly spaced with both ends included, and are shuffled by
/// the voices' seeds and the key. Voices with an early part get those nearest to 1/2, since in a cloud one voice has
/// all of it.
std::vector<double> spreadShares(const Parameter& parameter, const Preset& preset, std::span<const int> voices);

/// Whether its values are compared by their ratios, as those of times, frequencies, sizes and factors are.
bool isGeometric(const Parameter& parameter);

/// The value that lies `share` of the way from `low` to `high`, rounded to one that the parameter can take. The way is
/// geometric if the parameter is, unless an end is 0.
double valueBetween(const Parameter& parameter, double low, double high, double share);

} // namespace spectrail
