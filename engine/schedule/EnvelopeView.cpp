#include "engine/schedule/EnvelopeView.h"

#include "engine/tail/ViewAxis.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace spectrail {
namespace {

constexpr int columnsPerSecond = 60;

/// What a sine of amplitude 1 peaks at, in a unitary transform.
double sinePeak(const GroupShape& shape) {
    // The short window gathers the sine's whole energy, N / 8 of it, into one bin or two.
    return shape.window == 0 ? std::sqrt(shape.size) / std::numbers::pi : std::sqrt(shape.size / 8.0);
}

} // namespace

EnvelopeView::EnvelopeView(const GroupShape& shape, float rateGain)
    : scale_(rateGain / static_cast<float>(sinePeak(shape))), intervalFrames_(shape.sampleRate / columnsPerSecond),
      part_(viewRows) {
    fresh_.reserve(viewRows);
    column_.reserve(viewRows);
}

void EnvelopeView::update(std::vector<Subgroup>& subgroups, Position position, bool now) {
    if (!now && position < nextAt_)
        return;
    nextAt_ = position + intervalFrames_;
    fresh_.clear();
    for (const Subgroup& subgroup : subgroups)
        if (const std::span<const std::uint8_t> watched = subgroup.watched(); !watched.empty()) {
            subgroup.processor->readColumn(watched, part_);
            fresh_.resize(viewRows);
            std::ranges::transform(fresh_, part_, fresh_.begin(), std::ranges::max);
        }
    const std::scoped_lock lock(mutex_);
    column_.swap(fresh_);
}

void EnvelopeView::mergeInto(std::span<float> rows) const {
    const std::scoped_lock lock(mutex_);
    for (std::size_t row = 0; row < column_.size(); ++row)
        rows[row] = std::max(rows[row], column_[row] * scale_);
}

} // namespace spectrail
