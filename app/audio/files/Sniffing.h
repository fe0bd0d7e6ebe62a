#pragma once

// What can be told from a file's bytes, whatever its name.

#include "app/system/Files.h"

namespace spectrail {

/// The name of a format that may hold sound which libsndfile cannot read, such as "an MP4, M4A or MOV file".
/// Empty if the file is none that we know.
std::string foreignFormatName(const File& file);

bool looksLikeText(const File& file);

/// Whether an Ogg file ends with another stream than it begins with, as a recording of a radio station does.
bool isChainedOgg(const File& file);

} // namespace spectrail
