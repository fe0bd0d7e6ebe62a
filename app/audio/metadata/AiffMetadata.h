#pragma once

#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>

namespace spectrail {

// The chunks of an AIFF file: its texts, ID3, markers, and the instrument with its two loops.

void readAiffChunks(const File& file, const ChunkList& list, Metadata& metadata);

std::string aiffChunksOf(const Metadata& metadata, std::set<std::string>& leftOut);

} // namespace spectrail
