#include "tests/bench/Measure.h"

#include "engine/base/Threads.h"
#include "tests/support/Signals.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <memory>

#include <fftw3.h>

namespace spectrail::bench {

Work floorWork(int size) {
    using FloorPlan = std::shared_ptr<fftwf_plan_s>;
    // The samples, their spectrum and the result: as little memory as a round trip can touch.
    const auto arrays = std::make_shared<std::array<Floats, 3>>();
    arrays->fill(Floats(size + 2));
    std::copy_n(test::noiseBurst(size, size).view().left, size, (*arrays)[0].begin());
    auto* spectrum = reinterpret_cast<fftwf_complex*>((*arrays)[1].data());
    const FloorPlan forward(fftwf_plan_dft_r2c_1d(size, (*arrays)[0].data(), spectrum, FFTW_ESTIMATE),
                            fftwf_destroy_plan);
    const FloorPlan inverse(fftwf_plan_dft_c2r_1d(size, spectrum, (*arrays)[2].data(), FFTW_ESTIMATE),
                            fftwf_destroy_plan);
    const int blocks = std::max(4, (1 << 19) / size);
    return {[arrays, forward, inverse, blocks] {
                for (int channel = 0; channel < 2 * blocks; ++channel) {
                    fftwf_execute(forward.get());
                    fftwf_execute(inverse.get());
                }
            },
            0.5 * size * blocks};
}

std::vector<double> timeInTurn(benchmark::State& state, const std::vector<Work>& works) {
    const FlushDenormals flush;
    std::vector<std::vector<double>> times(works.size());
    while (state.KeepRunning())
        for (std::size_t index = 0; index < works.size(); ++index) {
            const auto began = std::chrono::steady_clock::now();
            works[index].run();
            const std::chrono::duration<double, std::nano> spent = std::chrono::steady_clock::now() - began;
            times[index].push_back(spent.count() / works[index].frames);
            works[index].tidyUp();
        }
    std::vector<double> medians;
    for (std::vector<double>& runs : times) {
        std::ranges::sort(runs);
        medians.push_back(runs[runs.size() / 2]);
    }
    return medians;
}

void reportFloors(benchmark::State& state, int size, const Work& work) {
    const std::vector<double> times = timeInTurn(state, {floorWork(size), work});
    state.counters["floors"] = times[1] / times[0];
    state.counters["ns_per_frame"] = times[1];
    state.counters["floor_ns"] = times[0];
}

} // namespace spectrail::bench
