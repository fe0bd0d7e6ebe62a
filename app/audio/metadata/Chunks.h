#pragma once

// The chunks that WAV, W64, AIFF and CAF files are made of.

#include "app/system/Bytes.h"
#include "app/system/Files.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

/// A number of up to 32 bits, in capitals.
std::string hexadecimal(std::int64_t number, int leastDigits);

/// Whether they are four characters that could name a chunk.
bool isChunkId(std::string_view bytes);

enum class ChunkedFormat { Wav, W64, Aiff, Caf };

struct Chunk {
    std::string id;
    std::int64_t body = 0;   ///< its offset in the file
    std::int64_t length = 0; ///< as declared; only the sound's may be wrong

    std::int64_t end() const { return body + length; }
};

struct ChunkList {
    ChunkedFormat format = ChunkedFormat::Wav;
    std::vector<Chunk> chunks = {};
    bool damaged = false; ///< something that is no whole chunk was passed over

    /// Null if there is none.
    const Chunk* find(std::string_view id) const;
    const Chunk* sound() const { return find(format == ChunkedFormat::Aiff ? "SSND" : "data"); }
};

/// Nothing for a file of another format. Damage before the sound does not hide it.
std::optional<ChunkList> listChunks(const File& file);

/// A chunk with its header and padding.
std::string wavChunk(std::string_view id, std::string_view body);
std::string aiffChunk(std::string_view id, std::string_view body);
std::string cafChunk(std::string_view id, std::string_view body);

/// All of a WAV file that comes before its sound. It has the same length for any `soundBytes`, and turns into RF64
/// where RIFF cannot count them. Without them it says that the length is unknown, as for a pipe.
std::string wavHeader(std::string_view formatChunkBody, std::string_view otherChunks,
                      std::optional<std::int64_t> soundBytes);

} // namespace spectrail
