#pragma once

#include "app/audio/render/InputFile.h"
#include "app/audio/render/Performance.h"
#include "app/audio/render/Render.h"

#include <set>
#include <string>
#include <vector>

namespace spectrail {

/// Of voices that cannot do what they are set to.
std::set<std::string> voiceWarnings(const Performance& performance);

/// Of an input whose channels the output does not keep, or may mistake: one warning, or none.
std::vector<std::string> channelWarnings(const RenderJob& job, const InputFile& file, const Layout& output);

} // namespace spectrail
