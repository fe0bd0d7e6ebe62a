#pragma once

#include "app/audio/files/AudioFormat.h"
#include "app/audio/metadata/Metadata.h"

#include <set>
#include <string>

namespace spectrail {

/// Metadata as one format holds it.
struct PackedMetadata {
    std::string beforeSound = {};       ///< chunks, FLAC blocks or an ID3 tag
    std::string samplerChunk = {};      ///< the WAV chunk that a FLAC file keeps
    Metadata lateTags = {};             ///< for addTags, once the file is closed
    std::set<std::string> leftOut = {}; ///< the names of what the format has no place for
};

/// It also names the channels, where the format does that in metadata.
PackedMetadata packMetadata(Metadata metadata, const AudioFormat& format, const Layout& layout, int sampleRate);

} // namespace spectrail
