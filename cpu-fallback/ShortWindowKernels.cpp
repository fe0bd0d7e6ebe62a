#include "cpu-fallback/Kernels.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu-fallback/ShortWindowKernels.cpp"
#include <hwy/foreach_target.h> // compiles this file again for each instruction set

#include "cpu-fallback/SimdBins.h"

HWY_BEFORE_NAMESPACE();
namespace spectrail::cpu::HWY_NAMESPACE {

HWY_INLINE ComplexBin loadBins(SplitBins bins, int bin) {
    return {hn::LoadU(d, bins.re + bin), hn::LoadU(d, bins.im + bin)};
}

void reassignSimd(SplitBins spectrum, SplitBins slope, int bins, int ratio, float* magnitudes) {
    const SplitBins offsets = slope;
    for (int bin = 0; bin < bins; bin += lanes) {
        const ComplexBin offset = heardOffset(loadBins(spectrum, bin), loadBins(slope, bin));
        hn::StoreU(offset.re, d, offsets.re + bin);
        hn::StoreU(offset.im, d, offsets.im + bin);
    }

    float* noise = spectrum.re;
    float* tonal = spectrum.im;
    const Bits steps = hn::Iota(du, 0);
    for (int bin = 0; bin < bins; bin += lanes) {
        const SplitEnergy energy =
            splitEnergy(loadBins(spectrum, bin), loadBins(offsets, bin - 1), loadBins(offsets, bin),
                        loadBins(offsets, bin + 1), bins, bits(bin) + steps);
        hn::StoreU(squareRoot(energy.noise), d, noise + bin);
        hn::StoreU(energy.tonal, d, tonal + bin);
    }

    // A store may run past its coarse bin, where the next one writes over it.
    const int fineBins = (bins - 1) * ratio + 1;
    for (int bin = 0; bin < bins; ++bin) {
        const int end = std::min(bin * ratio + ratio / 2, fineBins);
        for (int fine = std::max(bin * ratio - ratio / 2, 0); fine < end; fine += lanes)
            hn::StoreU(real(noise[bin]), d, magnitudes + fine);
    }
    hn::StoreU(real(0), d, magnitudes + fineBins);

    for (int bin = 0; bin < bins; ++bin) {
        if (tonal[bin] == 0)
            continue;
        const float place = offsets.re[bin] * static_cast<float>(ratio);
        const auto below = static_cast<int>(std::floor(place));
        for (const int distance : {below, below + 1}) {
            float& magnitude = magnitudes[bin * ratio + distance];
            const Real added =
                tonalEnergyAt(real(tonal[bin]), real(offsets.re[bin]), ratio, real(static_cast<float>(distance)));
            magnitude = hn::GetLane(squareRoot(real(magnitude * magnitude) + added));
        }
    }
}

} // namespace spectrail::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spectrail::cpu {

HWY_EXPORT(reassignSimd);

void reassign(SplitBins spectrum, SplitBins slope, int bins, int ratio, float* magnitudes) {
    HWY_DYNAMIC_DISPATCH(reassignSimd)(spectrum, slope, bins, ratio, magnitudes);
}

} // namespace spectrail::cpu
#endif
