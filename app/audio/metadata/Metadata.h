#pragma once

// What a sound file holds beside its sound, in a form that belongs to no format.

#include "app/system/Files.h"
#include "engine/base/Buffers.h"

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace spectrail {

/// Anything larger is passed over. A block of a FLAC file holds little more.
inline constexpr std::int64_t mostMetadataBytes = 16'000'000;

struct Metadata {
    struct Marker {
        Position frame = 0;
        Position frames = 0; ///< more than 0 makes it a region
        std::string label = {};
        std::string note = {};
    };

    struct Loop {
        Position frame = 0;
        Position frames = 0;
        std::uint32_t direction = 0; ///< as in WAV: 0 is forwards
        std::uint32_t plays = 0;     ///< 0 is for ever
    };

    struct Picture {
        int role = 0; ///< as ID3 and FLAC number them: 3 is the front cover
        std::string mimeType;
        std::string description;
        std::string bytes;
    };

    /// By TagLib's names, such as TITLE, and for broadcast WAV's fields by ffmpeg's, such as TIME_REFERENCE.
    /// Text is UTF-8, or the bytes of a format that names no encoding.
    std::map<std::string, std::vector<std::string>> tags = {};
    std::vector<Picture> pictures = {};
    std::vector<Marker> markers = {};
    std::vector<Loop> loops = {};
    std::int64_t rootNote = -1; ///< for a sampler: the MIDI note times 2^32, if there is one
    std::string ixml = {};
    std::string preset = {}; ///< see EmbeddedPreset.h

    std::set<std::string> leftOut = {}; ///< the names of what the file held beyond this
    bool damaged = false;               ///< or oversized, in some part that is therefore missing here
};

/// Never throws for what the file holds.
Metadata readMetadata(const File& file);

/// Where the input's frames are in a render.
struct Timeline {
    Position shift = 0;      ///< the place of its first frame
    Position loopFrames = 0; ///< positions wrap here, unless it is 0
    bool holdsInput = true;  ///< false for a frozen tail alone
};

/// Makes the input's metadata true of a render. Positions move, and what describes the input's loudness, channels or
/// encoding goes into `leftOut`.
void followRender(Metadata& metadata, const Timeline& timeline, int sampleRate);

/// For a format that holds tags and pictures, and perhaps markers: the first loop becomes the tags that game engines
/// read, and the names of all else are added to `leftOut`.
Metadata tagsAlone(const Metadata& metadata, bool holdsMarkers, std::set<std::string>& leftOut);

/// "the tag TITLE", for `leftOut`.
std::string tagName(const std::string& key);

} // namespace spectrail
