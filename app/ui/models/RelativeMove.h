#pragma once

#include "engine/model/Parameter.h"

#include <functional>
#include <span>
#include <vector>

namespace spectrail::ui {

/// Moves one value of several voices together. Times, frequencies and factors keep their ratios, and other numbers keep
/// their differences. A value that meets the end of its range waits there, and gets its distance back when the move
/// returns, unless something else has changed one of the values meanwhile.
class RelativeMove {
public:
    using Read = std::function<double(int voice)>;
    using Write = std::function<void(int voice, double value)>;

    /// Moves the value of `leader` to `target`, and those of the other `voices` with it. A level that is off follows
    /// only a leader that is off too. Words, such as a mode or "half", are simply set.
    void apply(const Parameter& range, std::span<const int> voices, int leader, double target, const Read& read,
               const Write& write);

    /// Does the same to a parameter of `preset`.
    void apply(const Parameter& parameter, Preset& preset, std::span<const int> voices, int leader, double target);

private:
    std::vector<double> origins_; ///< The values before the first of the moves that have followed one another.
    std::vector<double> results_;
    int leader_ = 0;
};

} // namespace spectrail::ui
