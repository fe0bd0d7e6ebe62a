#pragma once

#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>

namespace spectrail {

// The tags and loops of a CAF file.

void readCafChunks(const File& file, const ChunkList& list, Metadata& metadata);

std::string cafChunksOf(const Metadata& metadata, std::set<std::string>& leftOut);

} // namespace spectrail
