#pragma once

#include "app/plugin/HostBlock.h"
#include "app/plugin/PluginState.h"
#include "tests/support/Rig.h"

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

namespace spectrail::test {

inline plugin::HostBlock hostBlock(plugin::Instance& instance, ConstStereoView input, StereoView output) {
    return {instance, std::array{input.left, input.right}, std::array{output.left, output.right}, input.frames};
}

/// Plays `input` in place through `host.process`, in blocks of the given lengths in turn. `between` runs before each
/// with the frames played so far.
template <class Host>
StereoBuffer bounce(Host& host, StereoBuffer audio, const std::vector<int>& lengths = {480},
                    const std::function<void(int)>& between = {}) {
    for (int at = 0, call = 0; at < audio.frames(); ++call) {
        if (between)
            between(at);
        const StereoView block = audio.view().slice(at, std::min(lengths[call % lengths.size()], audio.frames() - at));
        if constexpr (requires { host.process(block, block); })
            host.process(block, block);
        else
            hostBlock(host, block, block).finish();
        at += block.frames;
    }
    return audio;
}

inline std::string stateWith(const Preset& preset) {
    return plugin::encodeState({.decks = {preset, preset}, .values = plugin::hostValuesOf(preset)});
}

} // namespace spectrail::test
