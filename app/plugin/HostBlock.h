#pragma once

#include "engine/base/Buffers.h"

#include <optional>
#include <span>

namespace spectrail::plugin {

/// One call of the host's audio thread.
struct HostBlock {
    struct Note {
        int frame = 0;
        int number = 0;
    };

    ConstStereoView input;
    StereoView output; ///< it may be the input
    std::span<const Note> notes = {};
    double tempoBpm = 120;                     ///< in quarter notes
    std::optional<double> beat = std::nullopt; ///< at the first frame, while the transport rolls

    void passInput() const {
        for (int frame = 0; frame < input.frames; ++frame) {
            const float right = input.right[frame]; // either output may be either input
            output.left[frame] = input.left[frame];
            output.right[frame] = right;
        }
    }
};

} // namespace spectrail::plugin
