// From the input to its magnitudes, once for all voices. Kernels.cu includes this.

__device__ void compute(const WindowArguments& in, int sample, int hop) {
    const std::size_t frame = (in.firstFrame + hop * in.batch.geometry.hop() + sample) % in.historyFrames;
    for (std::size_t channel = 0; channel < 2; ++channel)
        for (int kind = 0; kind < in.kinds; ++kind)
            in.blocks[((std::size_t{2} * hop + channel) * in.kinds + kind) * in.samples + sample] =
                in.history[2 * frame + channel] * in.windows[kind * in.samples + sample];
}

__device__ void compute(const MagnitudeArguments& in, int index, int /*row*/) {
    const cufftComplex value = in.spectra[index];
    in.magnitudes[index] = sqrtf(value.x * value.x + value.y * value.y);
}

__device__ void compute(const SplitArguments& in, int bin, std::size_t block) {
    const cufftComplex* values = in.spectra + block * 2 * in.bins;
    const auto offset = [&, slopes = values + in.bins](int at) {
        return scalar::heardOffset({values[at].x, values[at].y}, {slopes[at].x, slopes[at].y});
    };
    const scalar::SplitEnergy energy =
        scalar::splitEnergy({values[bin].x, values[bin].y}, offset(bin > 0 ? bin - 1 : bin), offset(bin),
                            offset(bin + 1 < in.bins ? bin + 1 : bin), in.bins, bin);
    in.coarse[block * in.bins + bin] = {energy.noise, energy.tonal, offset(bin).re};
}

/// Each fine bin collects from the coarse bins that can reach it, so that no two threads add to one value.
__device__ void compute(const SpreadArguments& in, int fine, std::size_t block) {
    constexpr int reach = 3; // see SplitEnergy::tonal
    const int fineBins = (in.coarseBins - 1) * in.ratio + 1;
    const CoarseBin* coarse = in.coarse + block * in.coarseBins;
    float energy = coarse[(fine + in.ratio / 2) / in.ratio].noise;
    for (int bin = fine / in.ratio - reach; bin <= fine / in.ratio + 1 + reach; ++bin)
        if (bin >= 0 && bin < in.coarseBins && coarse[bin].tonal > 0)
            energy += scalar::tonalEnergyAt(coarse[bin].tonal, coarse[bin].offset, in.ratio,
                                            static_cast<float>(fine - bin * in.ratio));
    in.magnitudes[block * fineBins + fine] = sqrtf(energy);
}
