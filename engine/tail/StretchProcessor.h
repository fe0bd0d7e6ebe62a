#pragma once

#include "engine/tail/TailBackend.h"

#include <functional>
#include <span>

namespace spectrail {

/// A processor whose analysis window can lie anywhere in the source at each hop, as time stretching needs.
class StretchProcessor : public GroupProcessor {
public:
    using GroupProcessor::GroupProcessor;

    /// Returns the whole window of input for the next hop. The view must stay valid only until the next call.
    using NextWindow = std::function<ConstStereoView()>;

    /// As `process`, for `hops` hops whose windows need not follow on from each other.
    virtual void processWindows(Position start, int hops, const NextWindow& nextWindow,
                                std::span<const StereoView> tails) = 0;
};

} // namespace spectrail
