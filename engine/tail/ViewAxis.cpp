#include "engine/tail/ViewAxis.h"

#include <algorithm>
#include <cmath>

namespace spectrail {

double viewHzAt(double fraction) {
    return viewLowestHz * std::pow(viewHighestHz / viewLowestHz, fraction);
}

double viewFractionAt(double hz) {
    return std::log(hz / viewLowestHz) / std::log(viewHighestHz / viewLowestHz);
}

std::vector<RowBins> viewRowBins(int sampleRate, int size) {
    const int bins = size / 2 + 1;
    const auto nearestBin = [&](int edge) {
        return static_cast<int>(std::lround(viewHzAt(static_cast<double>(edge) / viewRows) * size / sampleRate));
    };
    std::vector<RowBins> rows(viewRows);
    for (int row = 0; row < viewRows; ++row) {
        const int first = nearestBin(row);
        rows[row] = {std::min(first, bins), std::min(std::max(nearestBin(row + 1), first + 1), bins)};
    }
    return rows;
}

} // namespace spectrail
