#pragma once

// The two chunks of a WAV file that hold tags: broadcast WAV's bext (EBU Tech 3285), and INFO.

#include "app/audio/metadata/Metadata.h"

#include <string>

namespace spectrail {

void readBext(std::string_view body, Metadata& metadata);
void readInfoTag(const std::string& id, std::string_view body, Metadata& metadata);

/// Each returns a whole chunk, or nothing, and removes the tags that need no place in ID3 as well.
std::string extractBextChunk(Metadata& metadata);
std::string extractInfoChunk(Metadata& metadata);

} // namespace spectrail
