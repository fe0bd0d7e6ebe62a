#pragma once

#include "app/audio/files/SoundFile.h"

#include <array>
#include <vector>

namespace spectrail {

/// The gain of each channel of `sound` to the left and to the right. Mono feeds both. More than two channels go by
/// their speaker positions, or by the usual order where the file names none; none is dropped.
std::vector<std::array<float, 2>> stereoGains(const SoundFile& sound);

} // namespace spectrail
