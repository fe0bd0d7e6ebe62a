#include "cpu-fallback/LargeAnalysis.h"

#include <cstdint>
#include <numbers>

namespace spectrail::cpu {
namespace {

/// Near the square root, and a power of four, which takes no step of radix 2.
int rowsFor(std::size_t size) {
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

LargeAnalysis::LargeAnalysis(const Floats& plainWindow)
    : columns(rowsFor(plainWindow.size())), rows(static_cast<int>(plainWindow.size()) / columns.length),
      laneTwiddles(std::size_t{2} * lanes * rows.length) {
    const int width = rows.length;
    const int size = columns.length * width;
    window.reserve(size);
    for (int first = 0; first < width; first += stripColumns)
        for (int row = 0; row < columns.length; ++row)
            for (int column = first; column < first + stripColumns; ++column)
                window.push_back(plainWindow[row * width + column] / 2); // parting two real columns doubles them

    for (int column = 0; column < width; ++column)
        for (int lane = 0; lane < lanes; ++lane) {
            const std::complex<float> twiddle = rootOfUnity(std::int64_t{column} * lane, size);
            laneTwiddles[2 * lanes * column + lane] = twiddle.real();
            laneTwiddles[2 * lanes * column + lanes + lane] = twiddle.imag();
        }
    for (int row = 0; row <= columns.length / 2; row += lanes)
        for (int column = 0; column < width; ++column)
            rowTwiddles.push_back(rootOfUnity(std::int64_t{column} * row, size));
}

} // namespace spectrail::cpu
