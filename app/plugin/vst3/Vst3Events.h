#pragma once

#include "app/plugin/HostBlock.h"

#include <array>
#include <optional>

#include <travesty/audio_processor.h>

namespace spectrail::plugin::vst3 {

/// Merges a block's transport, notes and queues of automation points in order of time. Only the audio thread may call.
///
/// A value runs in a straight line from one point to the next, also across the end of a block. A point that has none
/// before it is a step, since hosts send single changes so, unless it ends the block.
class Vst3Events {
public:
    void play(const v3_process_data& data, HostBlock& block);

    void reset() { lastFrames_ = {}; }

private:
    /// By id: where the last point lay, counted from this block's start, if a line can begin there.
    std::array<std::optional<int>, hostParameterCount> lastFrames_;
};

/// The program's last point in a block, if it has one.
std::optional<double> programIn(const v3_process_data& data);

} // namespace spectrail::plugin::vst3
