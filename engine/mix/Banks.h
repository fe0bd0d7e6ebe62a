#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/mix/MixKernels.h"
#include "engine/mix/VoicePlayer.h"

#include <algorithm>
#include <array>
#include <vector>

namespace spectrail {

/// Adds up sources in banks of a few neighbours, each bank on one thread. Banks do not depend on the number of threads,
/// so neither does the order of additions.
class Banks {
public:
    Banks() = default;
    Banks(std::size_t sources, int blockFrames) : sources_(static_cast<int>(sources)) {
        for (int first = sourcesPerBank; first < sources_; first += sourcesPerBank)
            others_.push_back({StereoBuffer(blockFrames)});
    }

    /// Calls `add(source, offset, sum)` for slices of at most VoicePlayer::maxFrames, for each source that `sounds`,
    /// and adds it all to `out`. Without a pool it stays on this thread.
    template <class Sounds, class Add>
    void addTo(StereoView out, WorkerPool* pool, const Sounds& sounds, const Add& add) {
        const auto playBank = [&](int bank, int /*seat*/) {
            std::array<int, sourcesPerBank> playing{};
            int count = 0;
            for (int source = bank * sourcesPerBank; source < std::min((bank + 1) * sourcesPerBank, sources_); ++source)
                if (sounds(source))
                    playing[count++] = source;
            if (bank > 0)
                others_[bank - 1].sounds = count > 0;
            const StereoView sum = bank == 0 ? out : others_[bank - 1].sum.first(out.frames);
            for (int at = 0; count > 0 && at < out.frames; at += VoicePlayer::maxFrames) {
                const StereoView slice = sum.slice(at, std::min(VoicePlayer::maxFrames, out.frames - at));
                if (bank > 0)
                    clear(slice);
                for (int index = 0; index < count; ++index)
                    add(playing[index], at, slice);
            }
        };
        const int banks = static_cast<int>(others_.size()) + 1;
        if (pool != nullptr && out.frames >= framesWorthAHelper)
            pool->forEach(banks, pool->threads(), playBank);
        else
            for (int bank = 0; bank < banks; ++bank)
                playBank(bank, 0);
        for (Bank& bank : others_)
            if (bank.sounds)
                addScaled(bank.sum.first(out.frames), 1, out);
    }

private:
    static constexpr int sourcesPerBank = 8;
    static constexpr int framesWorthAHelper = 2048;

    struct Bank {
        StereoBuffer sum;
        bool sounds = false;
    };

    int sources_ = 0;
    std::vector<Bank> others_; ///< the first adds straight to the output
};

} // namespace spectrail
