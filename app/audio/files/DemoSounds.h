#pragma once

#include "app/system/Files.h"
#include "engine/base/Buffers.h"

#include <span>
#include <string_view>

namespace spectrail {

/// A loop that Spectrail synthesises, so that there is something to play on the first launch.
struct DemoSound {
    std::string_view name;
    StereoBuffer (*synthesise)();
};

inline constexpr int demoSampleRate = 48'000;

std::span<const DemoSound> demoSounds();

/// The demo as a file in `folder`, written if it is not there yet. Throws Error.
Path demoFile(const DemoSound& demo, const Path& folder);

} // namespace spectrail
