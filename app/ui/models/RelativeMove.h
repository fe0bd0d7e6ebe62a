#pragma once

#include "engine/model/Parameter.h"

#include <cstddef>
#include <span>
#include <vector>

namespace spectrail::ui {

/// Moves one value of several voices together. Times, frequencies and factors keep their ratios, and other numbers keep
/// their differences. A value that meets the end of its range waits there, and gets its distance back when the move
/// returns, unless something else has changed one of the values meanwhile.
class RelativeMove {
public:
    /// Returns `values` with the one at `leader` moved to `target`. A level that is off follows only a leader that is
    /// off too. Words, such as a mode or "half", are simply set.
    const std::vector<double>& apply(const Parameter& range, std::span<const double> values, std::size_t leader,
                                     double target);

    /// Does the same to a parameter of the voices with those indices, which are sorted and include `leader`.
    void apply(const Parameter& parameter, Preset& preset, std::span<const int> voices, int leader, double target);

private:
    std::vector<double> origins_; ///< The values before the first of the moves that have followed one another.
    std::vector<double> results_;
    std::size_t leader_ = 0;
};

} // namespace spectrail::ui
