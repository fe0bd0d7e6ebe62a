#pragma once

#include <functional>
#include <vector>

#include <benchmark/benchmark.h>

namespace spectrail::bench {

/// Something to time, and the stereo frames that one run of it stands for.
struct Work {
    std::function<void()> run;
    double frames = 0;
    std::function<void()> tidyUp = [] {}; ///< after each run, and not timed
};

/// The baseline: four real FFTW_ESTIMATE transforms a block (forward and inverse, two channels), at hop half.
Work floorWork(int size);

/// Runs the works in turn in each iteration, so that a machine that changes speed affects them alike, and returns
/// the median nanoseconds a frame of each.
std::vector<double> timeInTurn(benchmark::State& state, const std::vector<Work>& works);

/// Sets the counters `floors`, `ns_per_frame` and `floor_ns`.
void reportFloors(benchmark::State& state, int size, const Work& work);

} // namespace spectrail::bench
