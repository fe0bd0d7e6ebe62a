#pragma once

// A textbook transform in double precision that shares nothing with the product.

#include <complex>
#include <vector>

namespace spectrail::test {

using Spectrum = std::vector<std::complex<double>>;

/// In place and unnormalised: the sum of x[n] exp(sign 2 pi i k n / N). N is a power of two.
void plainFft(Spectrum& values, int sign);

/// The N real samples whose bins 0 to N/2 are `half`. Unnormalised.
std::vector<double> plainRealInverse(const Spectrum& half);

} // namespace spectrail::test
