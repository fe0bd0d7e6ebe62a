#include "app/audio/batch/Variation.h"

#include "engine/base/Scramble.h"
#include "engine/model/ModulatorTable.h"

#include <array>
#include <cmath>
#include <cstdint>

namespace spectrail {
namespace {

/// Far apart, so that the variations of one --seed are not those of the next.
constexpr std::int64_t variationSeedStep = 1'000'003;

struct Mutation {
    Control control;
    double most; ///< either way, as a modulator's depth
};

constexpr std::array mutations{Mutation{Control::Decay, 1}, Mutation{Control::Tilt, 0.3}, Mutation{Control::Pitch, 2},
                               Mutation{Control::Width, 0.3}};

} // namespace

Preset variationOf(Preset preset, int variation, double mutation) {
    offsetSeeds(preset, variation * variationSeedStep);
    if (mutation == 0)
        return preset;
    auto draw = static_cast<std::uint64_t>(preset.voices.front().seed);
    for (const Mutation& change : mutations) {
        draw = scramble(draw);
        const double amount = mutation * change.most * (std::ldexp(static_cast<double>(draw), -63) - 1);
        const Parameter& moved = parameterOf(change.control);
        for (int voice = 0; voice < std::ssize(preset.voices); ++voice)
            setValue(moved, preset, voice, modulated(moved, valueOf(moved, preset, voice), amount));
    }
    return preset;
}

} // namespace spectrail
