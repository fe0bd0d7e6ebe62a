#include "engine/mix/Diffuser.h"

#include "engine/base/Units.h"

#include <algorithm>
#include <bit>

namespace spectrail {

int Diffuser::lengthAt(int sampleRate) {
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(sampleRate / 100)));
}

Diffuser::Diffuser(const EngineConfig& config)
    : length_(lengthAt(config.sampleRate)), lines_{History(msToFrames(reachMs, config.sampleRate), config.blockFrames),
                                                   History(msToFrames(reachMs, config.sampleRate), config.blockFrames)},
      work_{StereoBuffer(length_ + sliceFrames), StereoBuffer(length_ + sliceFrames)} {}

/// Each stage delays the second line, and takes sum and difference. It keeps no state, and with the longest delay first
/// the earlier input that it goes over again is soon used up.
void Diffuser::write(ConstStereoView input, Fade fadeIn) {
    for (const int index : {0, 1})
        latest_[index] = lines_[index].append(input.frames);
    for (int at = 0; at < input.frames; at += sliceFrames) {
        const int frames = std::min(sliceFrames, input.frames - at);
        const int back = length_ - 1;
        const ConstStereoView heard{input.left + at - back, input.right + at - back, back + frames};
        std::array<StereoView, 2> pair{work_[0].first(heard.frames), work_[1].first(heard.frames)};
        std::array<ConstStereoView, 2> from{heard, heard};
        for (int delay = length_ / 2; delay > 0; delay /= 2) {
            pair = {pair[0].from(delay), pair[1].first(pair[1].frames - delay)};
            sumAndDifference(from[0].from(delay), from[1], pair[0], pair[1]);
            from = {pair[0], pair[1]};
        }
        for (const int index : {0, 1}) {
            const StereoView out = latest_[index].slice(at, frames);
            if (fadeIn.after(at).finished()) {
                copy(pair[index], out);
            } else {
                clear(out);
                addRamped(pair[index], {0, 1}, fadeIn.after(at), out);
            }
        }
    }
}

void Diffuser::reset() {
    for (History& line : lines_)
        line.reset();
}

} // namespace spectrail
