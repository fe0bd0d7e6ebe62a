#pragma once

// Reads and writes the metadata that TagLib does not handle. Each container has a source file of its own. The writers
// add the names of what they cannot hold to `leftOut`.

#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Metadata.h"

#include <cstdint>
#include <set>
#include <string>

namespace spectrail {

// WAV and W64

void readWavChunks(const File& file, const ChunkList& list, Metadata& metadata);

/// An ID3 chunk gets the pictures, the tags that came in one, and those that bext and INFO cannot hold as they are.
std::string wavChunksOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

/// The loops and the root note alone, or nothing.
std::string samplerChunkOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

// WAV's tags, which WavMetadata.cpp leaves to WavTags.cpp

void readBext(std::string_view body, Metadata& metadata);
void readInfoTag(const std::string& id, std::string_view body, Metadata& metadata);

/// Each returns a whole chunk, or nothing, and removes the tags that need no place in ID3 as well.
std::string extractBextChunk(Metadata& metadata);
std::string extractInfoChunk(Metadata& metadata);

// AIFF

void readAiffChunks(const File& file, const ChunkList& list, Metadata& metadata);

std::string aiffChunksOf(const Metadata& metadata, std::set<std::string>& leftOut);

// CAF

void readCafChunks(const File& file, const ChunkList& list, Metadata& metadata);

std::string cafChunksOf(const Metadata& metadata, std::set<std::string>& leftOut);

// FLAC

/// Where the first block ends, and another may follow.
inline constexpr std::int64_t flacStreamInfoEnd = 42;

/// Also reads the WAV or AIFF chunks that the file stores as foreign metadata. Does nothing for another format.
void readFlacBlocks(const File& file, Metadata& metadata);

/// Empty for an empty preset.
std::string flacPresetBlock(const std::string& preset);

/// The header of a WAV file with that chunk, as "flac --keep-foreign-metadata" stores it, which is where samplers look
/// for loops. Its length does not depend on `soundBytes`. Empty for no chunk.
std::string flacWavBlocks(std::string_view formatChunkBody, std::string_view chunk, std::int64_t soundBytes);

} // namespace spectrail
