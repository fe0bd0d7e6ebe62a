#pragma once

#include "app/audio/render/InputFile.h"
#include "app/audio/render/Performance.h"
#include "app/audio/render/Render.h"

#include <set>
#include <string>
#include <vector>

namespace spectrail {

/// Warns of voices that cannot do what they are set to.
std::set<std::string> voiceWarnings(const Performance& performance);

/// Returns one warning if the output loses the input's channels or may misread them, and otherwise none.
std::vector<std::string> channelWarnings(const RenderJob& job, const InputFile& file, const Layout& output);

} // namespace spectrail
