#pragma once

// Headers whose lengths a crash, a pipe or a broken copy has left wrong.

#include "app/audio/files/SoundFile.h"

namespace spectrail {

struct HeaderRepair {
    enum class Fault {
        Streamed,  ///< it says that it does not know the length, which is no fault of the file
        Unclosed,  ///< there is more sound than it says
        Truncated, ///< there is less
    };

    Fault fault;
    SoundFile::Header header;
};

/// A header under which libsndfile reads all the sound that a WAV, RF64, AIFF or CAF file holds, if it needs one.
std::optional<HeaderRepair> repairedHeader(const File& file);

/// Programs that write WAV or AIFF to a pipe put about 2 or 4 GB for the length.
bool isStreamedLength(std::int64_t bytes);

} // namespace spectrail
