#pragma once

// The chunks of a WAV file: bext, iXML, INFO, ID3, markers with their labels and lengths, the sampler's, and our
// preset. libsndfile reads no regions or unusual INFO tags, and refuses the sound of a file where some of these are
// damaged.

#include "app/audio/files/Chunks.h"
#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>

namespace spectrail {

void readWavChunks(const File& file, const ChunkList& list, Metadata& metadata);

/// Tags that neither bext nor INFO has a place for go into an ID3 chunk, with the pictures.
std::string wavChunksOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

} // namespace spectrail
