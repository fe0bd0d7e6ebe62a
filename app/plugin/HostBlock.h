#pragma once

#include "app/plugin/Instance.h"
#include "app/plugin/Transport.h"
#include "engine/Event.h"
#include "engine/base/Buffers.h"

#include <cstdint>
#include <span>

namespace spectrail::plugin {

/// One call of the host's audio thread. A format tells it what happens in the block, in order of time, and then calls
/// `finish`. It waits for a late tail, and otherwise never allocates, frees or locks.
class HostBlock {
public:
    /// Each side has one channel or two, and they may share memory. A mono output gets the left channel.
    HostBlock(Instance& instance, std::span<const float* const> inputs, std::span<float* const> outputs, int frames);

    /// A parameter reaches `value` at frame `end`, in a straight line from `start`, which may be -1. If the two are
    /// equal, it steps.
    void automate(int id, double value, int start, int end);
    /// For the keys. In a block that plays nothing, as one of no frames, an event waits for the next that does.
    void playEvent(int frame, const Event& event);
    void playMidi(int frame, std::span<const std::uint8_t> message);
    void follow(int frame, const Transport& transport);

    void finish();

private:
    void playKeys();
    void playUntil(int frame);
    void play(ConstStereoView input, StereoView output);

    HostValues& values_;
    HostKeys& keys_;
    ConstStereoView input_;
    StereoView output_;
    Player* player_; ///< null if only the dry signal is played
    Instance& instance_;
    int played_ = 0;
};

} // namespace spectrail::plugin
