#pragma once

// The metadata of AIFF and CAF, through libsndfile's commands.

#include "app/audio/files/Chunks.h"
#include "app/audio/files/SoundFile.h"
#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>

namespace spectrail {

void readWithSndfile(const File& file, const ChunkList& list, Metadata& metadata);

/// Both come before the first write, and add the names of what the format cannot hold to `leftOut`.
void setStrings(const SoundFile& sound, const Metadata& metadata, std::set<std::string>& leftOut);
void setMarkers(const SoundFile& sound, const Metadata& metadata, std::set<std::string>& leftOut);

} // namespace spectrail
