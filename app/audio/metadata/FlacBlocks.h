#pragma once

// The blocks of a FLAC file that TagLib does not show. The preset has one of its own, so that a take holds it from its
// first moment, and so that programs which copy tags do not pass it on to other sound.

#include "app/audio/metadata/Metadata.h"

#include <cstdint>
#include <string>

namespace spectrail {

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
