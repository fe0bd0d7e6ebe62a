#pragma once

#include "app/audio/channels/Layout.h"

#include <optional>
#include <string>

namespace spectrail {

// The body of the chunk by which CAF and AIFF name their channels.

/// Nothing if it names another number of channels, or a speaker that a channel mask lacks.
std::optional<Layout> readCoreAudioLayout(std::string_view body, int channels);

/// Of AmbiX, or of speakers in the order of their mask.
std::string coreAudioLayoutOf(const Layout& layout);

} // namespace spectrail
