#pragma once

// What can be told from a file's first bytes, whatever its name.

#include "app/audio/files/SoundFile.h"

namespace spectrail {

/// The name of a format that may hold sound which libsndfile cannot read, such as "an MP4, M4A or MOV file".
/// Empty if the file is none that we know.
std::string foreignFormatName(const File& file);

bool looksLikeText(const File& file);

/// For a WAV file whose recorder died before it wrote the length of the data: the length that it should have.
std::optional<SoundFile::Patch> missingWavLength(const File& file);

/// For a CAF file that is shorter than it claims, which libsndfile would refuse: the length that is there.
std::optional<SoundFile::Patch> shortenedCafLength(const File& file);

} // namespace spectrail
