#pragma once

#include "app/audio/metadata/Metadata.h"

#include <span>
#include <vector>

namespace spectrail {

/// Checks a render for clicks where the loops that it has copied from its input's metadata wrap round.
class SeamWatch {
public:
    SeamWatch() = default;
    SeamWatch(const std::vector<Metadata::Loop>& loops, std::size_t pairs);

    /// Call this with each block of the mix.
    void add(Position at, std::span<const StereoView> pairs);
    /// Whether any wrap is sharper than the sound around it.
    bool clicks() const;

private:
    struct Seam {
        Metadata::Loop loop;
        std::size_t pair;
        StereoBuffer joined; ///< the loop's end, and then its start
    };

    std::vector<Seam> seams_;
    Position framesSeen_ = 0;
};

} // namespace spectrail
