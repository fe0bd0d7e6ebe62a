#pragma once

// Format detection from a file's bytes, whatever its name.

#include "app/system/Files.h"

#include <cstdint>
#include <optional>
#include <string>

namespace spectrail {

/// The name of a format that may hold sound which libsndfile cannot read, such as "an MP4, M4A or MOV file".
/// Empty if the file is none that we know.
std::string foreignFormatName(const File& file);

bool looksLikeText(const File& file);

/// Whether an Ogg file ends with another stream than it begins with, as a recording of a radio station does.
bool isChainedOgg(const File& file);

/// Whether the last page of an Ogg stream is cut off, or is not marked as the last.
bool isTruncatedOgg(const File& file);

/// Whether a WAV file's format is one of those for an Ogg Vorbis stream.
bool isVorbisInWav(const File& file);

/// By how much the position in an Ogg file rises over its last page.
std::int64_t lastOggPageFrames(const File& file);

/// Where an APE tag at the end of the file begins.
std::optional<std::int64_t> findApeTag(const File& file);

/// Whether the first frame of an MP3 file gives its length, as Xing's and LAME's header does.
bool statesMpegLength(const File& file);

/// Where the first run of MPEG audio frames from `offset` on begins. Tags and pictures hold none.
std::optional<std::int64_t> findMpegFrames(const File& file, std::int64_t offset);

} // namespace spectrail
