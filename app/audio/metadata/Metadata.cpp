#include "app/audio/metadata/Metadata.h"

#include "app/audio/files/Chunks.h"
#include "app/audio/metadata/FlacBlocks.h"
#include "app/audio/metadata/Ixml.h"
#include "app/audio/metadata/SndfileMetadata.h"
#include "app/audio/metadata/Tags.h"
#include "app/audio/metadata/WavMetadata.h"

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <optional>

namespace spectrail {
namespace {

std::optional<Position> positionInTag(const Metadata& metadata, const std::string& key) {
    constexpr Position latest = Position{1} << 60;
    const auto found = metadata.tags.find(key);
    if (found == metadata.tags.end() || found->second.empty())
        return std::nullopt;
    const std::string& text = found->second.front();
    Position frame = -1;
    std::from_chars(text.data(), text.data() + text.size(), frame);
    return frame >= 0 && frame < latest ? std::optional(frame) : std::nullopt;
}

void takeLoopFromTags(Metadata& metadata) {
    const std::optional<Position> start = positionInTag(metadata, "LOOPSTART");
    const std::optional<Position> frames = positionInTag(metadata, "LOOPLENGTH");
    if (!start || !frames)
        return;
    metadata.tags.erase("LOOPSTART");
    metadata.tags.erase("LOOPLENGTH");
    if (metadata.loops.empty() && *frames > 0)
        metadata.loops.push_back({*start, *frames});
}

/// Returns whether there were any.
bool dropTags(Metadata& metadata, std::initializer_list<std::string_view> prefixes) {
    return std::erase_if(metadata.tags, [&](const auto& tag) {
               return std::ranges::any_of(prefixes,
                                          [&](std::string_view prefix) { return tag.first.starts_with(prefix); });
           }) > 0;
}

Position wrapped(Position position, Position period) {
    return (position % period + period) % period;
}

void moveMarkers(Metadata& metadata, const Timeline& timeline) {
    if (!timeline.holdsInput && !metadata.markers.empty()) {
        metadata.markers.clear();
        metadata.leftOut.insert("markers of an input that the loop does not hold");
    }
    for (Metadata::Marker& marker : metadata.markers) {
        marker.frame += timeline.shift;
        if (timeline.loopFrames > 0) {
            marker.frame = wrapped(marker.frame, timeline.loopFrames);
            marker.frames = std::min(marker.frames, timeline.loopFrames - marker.frame);
        }
    }
    for (Metadata::Loop& loop : metadata.loops)
        loop.frame += timeline.shift;
    if (timeline.loopFrames > 0)
        metadata.loops = {{0, timeline.loopFrames}};
}

} // namespace

Metadata readMetadata(const File& file) {
    Metadata metadata;
    const std::optional<ChunkList> list = listChunks(file);
    if (!list) {
        readTags(file, metadata);
        readFlacBlocks(file, metadata);
    } else if (list->format == ChunkedFormat::Wav || list->format == ChunkedFormat::W64) {
        readWavChunks(file, *list, metadata);
    } else {
        readWithSndfile(file, *list, metadata);
    }
    takeLoopFromTags(metadata);
    return metadata;
}

void followRender(Metadata& metadata, const Timeline& timeline, int sampleRate) {
    // These describe the input as a file, so nobody misses them.
    dropTags(metadata, {"ENCODER", "ENCODING", "LENGTH", "ITUNSMPB", "WAVEFORMATEXTENSIBLE", "ACOUSTID_FINGERPRINT"});
    if (dropTags(metadata, {"REPLAYGAIN_", "R128_", "ITUNNORM", "MP3GAIN_"}))
        metadata.leftOut.insert("loudness values");
    const bool moves = timeline.shift != 0 || timeline.loopFrames > 0;
    if (moves && dropTags(metadata, {"CHAPTER", "CUESHEET", "LOOPSTART", "LOOPEND", "LOOP_"}))
        metadata.leftOut.insert("positions in tags");
    moveMarkers(metadata, timeline);

    // The dry signal keeps its time of day, so the file's start moves the other way.
    const auto moved = [&](Position sinceMidnight) {
        const Position start = sinceMidnight - timeline.shift;
        return start >= 0 ? start : wrapped(start, Position{86'400} * sampleRate);
    };
    if (const std::optional<Position> reference = positionInTag(metadata, "TIME_REFERENCE"))
        metadata.tags["TIME_REFERENCE"] = {std::to_string(moved(*reference))};
    dropStaleIxml(metadata.ixml, moves, metadata.leftOut);
    if (timeline.shift != 0)
        moveIxmlTimestamps(metadata.ixml, moved);
}

Metadata tagsAlone(const Metadata& metadata, bool holdsMarkers, std::set<std::string>& leftOut) {
    Metadata kept{.tags = metadata.tags, .pictures = metadata.pictures};
    if (!metadata.loops.empty()) {
        kept.tags["LOOPSTART"] = {std::to_string(metadata.loops.front().frame)};
        kept.tags["LOOPLENGTH"] = {std::to_string(metadata.loops.front().frames)};
    }
    if (metadata.loops.size() > 1)
        leftOut.insert("all loops but the first");
    if (metadata.rootNote >= 0)
        leftOut.insert("the root note");
    if (!holdsMarkers && !metadata.markers.empty())
        leftOut.insert("markers");
    if (!metadata.ixml.empty())
        leftOut.insert("iXML");
    return kept;
}

std::string tagName(const std::string& key) {
    return "the tag " + safeFileStem(key);
}

} // namespace spectrail
