#include "cpu-fallback/LargeAnalysis.h"

#include <cstdint>
#include <numbers>

namespace spectrail::cpu {
namespace {

/// Near the square root, and a power of four, which takes no step of radix 2.
int rowsFor(int size) {
    return size <= 1 << 18 ? 256 : 1024;
}

std::complex<float> rootOfUnity(std::int64_t power, int order) {
    return std::complex<float>(std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(power % order) / order));
}

} // namespace

int LargeAnalysis::matrixFloats(int size) {
    return size + 2 * lanes * (size / rowsFor(size));
}

LargeAnalysis::Pass::Pass(int points) : length(points), placeOf(points) {
    for (int bin = 0; bin < points; ++bin) {
        roots.push_back(rootOfUnity(bin, points));
        placeOf[bin] = placeOf[bin / 2] / 2 + bin % 2 * (points / 2); // its bits reversed
    }
}

LargeAnalysis::LargeAnalysis(const Floats& window)
    : tables_{Pass(rowsFor(static_cast<int>(window.size()))),
              Pass(static_cast<int>(window.size()) / rowsFor(static_cast<int>(window.size())))} {
    const auto size = static_cast<int>(window.size());
    const int rows = tables_.columns.length;
    const int columns = tables_.rows.length;
    tables_.window.reserve(size);
    for (int first = 0; first < columns; first += stripColumns)
        for (int row = 0; row < rows; ++row)
            for (int column = first; column < first + stripColumns; ++column)
                tables_.window.push_back(window[row * columns + column] / 2); // parting two real columns doubles them
    tables_.laneTwiddles.resize(std::size_t{2} * lanes * columns);
    for (int column = 0; column < columns; ++column)
        for (int lane = 0; lane < lanes; ++lane) {
            const std::complex<float> twiddle = rootOfUnity(std::int64_t{column} * lane, size);
            tables_.laneTwiddles[2 * lanes * column + lane] = twiddle.real();
            tables_.laneTwiddles[2 * lanes * column + lanes + lane] = twiddle.imag();
        }
    for (int row = 0; row <= rows / 2; row += lanes)
        for (int column = 0; column < columns; ++column)
            tables_.rowTwiddles.push_back(rootOfUnity(std::int64_t{column} * row, size));
}

} // namespace spectrail::cpu
