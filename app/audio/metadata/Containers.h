#pragma once

// Reads and writes the metadata that TagLib does not handle. Each container has a source file of its own. The writers
// add the names of what they cannot hold to `leftOut`.

#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Metadata.h"

#include <cstdint>
#include <set>
#include <string>

namespace spectrail {

void readWavChunks(const File& file, const ChunkList& list, Metadata& metadata);

/// An ID3 chunk gets the pictures, the tags that came in one, and those that bext and INFO cannot hold as they are.
std::string wavChunksOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

/// The loops and the root note alone, or nothing.
std::string samplerChunkOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut);

// The chunks of an AIFF file: its texts, ID3, markers, and the instrument with its two loops.

void readAiffChunks(const File& file, const ChunkList& list, Metadata& metadata);

std::string aiffChunksOf(const Metadata& metadata, std::set<std::string>& leftOut);

// The tags and loops of a CAF file.

void readCafChunks(const File& file, const ChunkList& list, Metadata& metadata);

std::string cafChunksOf(const Metadata& metadata, std::set<std::string>& leftOut);

/// Where the first block of a FLAC file ends, and another may follow.
inline constexpr std::int64_t flacStreamInfoEnd = 42;

/// Also reads the WAV or AIFF chunks that the file stores as foreign metadata. Does nothing for another format.
void readFlacBlocks(const File& file, Metadata& metadata);

/// Empty for an empty preset.
std::string flacPresetBlock(const std::string& preset);

/// The header of a WAV file with that chunk, as "flac --keep-foreign-metadata" stores it, which is where samplers look
/// for loops. Its length does not depend on `soundBytes`. Empty for no chunk.
std::string flacWavBlocks(std::string_view formatChunkBody, std::string_view chunk, std::int64_t soundBytes);

} // namespace spectrail
