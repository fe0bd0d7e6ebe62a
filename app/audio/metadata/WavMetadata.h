#pragma once

// The chunks of a WAV file: bext, iXML, INFO, ID3, markers with their labels and lengths, the sampler's, and our
// preset. libsndfile reads no regions or unusual INFO tags, and refuses the sound of a file where some of these are
// damaged.

#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>

namespace spectrail {

void readWavChunks(const File& file, const ChunkList& list, Metadata& metadata);

/// An ID3 chunk gets the pictures, the tags that came in one, and those that bext and INFO cannot hold as they are.
std::string wavChunksOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

/// The loops and the root note alone, or nothing.
std::string samplerChunkOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

} // namespace spectrail
