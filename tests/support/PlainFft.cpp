#include "tests/support/PlainFft.h"

#include <numbers>
#include <utility>

namespace spectrail::test {

void plainFft(Spectrum& values, int sign) {
    const std::size_t size = values.size();
    thread_local Spectrum roots;
    if (roots.size() != size / 2) {
        roots.resize(size / 2);
        for (std::size_t k = 0; k < size / 2; ++k)
            roots[k] = std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(size));
    }
    for (std::size_t i = 1, reversed = 0; i < size; ++i) {
        std::size_t bit = size / 2;
        for (; (reversed & bit) != 0; bit /= 2)
            reversed ^= bit;
        reversed ^= bit;
        if (i < reversed)
            std::swap(values[i], values[reversed]);
    }
    for (std::size_t half = 1, stride = size / 2; half < size; half *= 2, stride /= 2)
        for (std::size_t start = 0; start < size; start += 2 * half)
            for (std::size_t k = 0; k < half; ++k) {
                const std::complex<double> root = roots[k * stride];
                const std::complex<double> odd = values[start + half + k] * (sign > 0 ? root : std::conj(root));
                values[start + half + k] = values[start + k] - odd;
                values[start + k] += odd;
            }
}

std::vector<double> plainRealInverse(const Spectrum& half) {
    Spectrum whole = half;
    for (std::size_t bin = half.size() - 2; bin > 0; --bin)
        whole.push_back(std::conj(half[bin]));
    plainFft(whole, 1);
    std::vector<double> samples;
    samples.reserve(whole.size());
    for (const auto& value : whole)
        samples.push_back(value.real());
    return samples;
}

} // namespace spectrail::test
