#include "app/audio/metadata/SndfileMetadata.h"

#include "app/audio/metadata/Tags.h"
#include "app/audio/metadata/WavTags.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace spectrail {
namespace {

struct StringName {
    int type;
    std::string_view key;
};

constexpr std::array stringNames{
    StringName{SF_STR_TITLE, "TITLE"},         StringName{SF_STR_ARTIST, "ARTIST"},
    StringName{SF_STR_ALBUM, "ALBUM"},         StringName{SF_STR_COMMENT, "COMMENT"},
    StringName{SF_STR_DATE, "DATE"},           StringName{SF_STR_GENRE, "GENRE"},
    StringName{SF_STR_COPYRIGHT, "COPYRIGHT"}, StringName{SF_STR_TRACKNUMBER, "TRACKNUMBER"},
    StringName{SF_STR_LICENSE, "LICENSE"}};

/// libsndfile builds a header in a buffer of 100 KB, and a CAF file's strings in one of 16 KB.
constexpr std::size_t mostSndfileMarkers = 200;
constexpr std::size_t mostSndfileStringBytes = 1500;

using CueList = SF_CUES_VAR(mostSndfileMarkers);

/// What libsndfile reads, and structure.
constexpr std::array<std::string_view, 18> chunksOfSndfile{"COMM", "SSND", "FVER", "PEAK", "CHAN", "MARK",
                                                           "NAME", "AUTH", "ANNO", "(c) ", "FLLR", "desc",
                                                           "data", "chan", "free", "info", "peak", "pakt"};

void readMarkers(const SoundFile& sound, Metadata& metadata) {
    const auto cues = std::make_unique<CueList>();
    std::uint32_t count = 0;
    sf_command(sound.handle(), SFC_GET_CUE_COUNT, &count, sizeof count);
    if (count == 0 || sf_command(sound.handle(), SFC_GET_CUE, cues.get(), sizeof *cues) == SF_FALSE)
        return;
    for (std::uint32_t index = 0; index < cues->cue_count; ++index) {
        const SF_CUE_POINT& point = cues->cue_points[index];
        metadata.markers.push_back({.frame = point.sample_offset, .label = textIn({point.name, sizeof point.name})});
    }
    if (count > cues->cue_count)
        metadata.leftOut.insert("some markers");
}

} // namespace

void readWithSndfile(const File& file, const ChunkList& list, Metadata& metadata) {
    metadata.damaged = list.damaged;
    for (const Chunk& chunk : list.chunks) {
        if (chunk.id != "ID3 " && chunk.id != "id3 ") {
            if (std::ranges::count(chunksOfSndfile, chunk.id) == 0 && chunk.id != "kuki")
                metadata.leftOut.insert("the chunk \"" + chunk.id + "\"");
        } else if (chunk.length > mostMetadataBytes) {
            metadata.damaged = true;
        } else {
            readId3Tag(file.bytesAt(chunk.body, chunk.length), metadata);
        }
    }
    const SoundFile sound(file, SFM_READ, {});
    if (!sound.isOpen())
        return;
    for (const StringName& name : stringNames)
        if (const char* text = sf_get_string(sound.handle(), name.type); text != nullptr && *text != 0)
            metadata.tags.try_emplace(std::string(name.key), std::vector<std::string>{text});
    readMarkers(sound, metadata);
}

void setStrings(const SoundFile& sound, const Metadata& metadata, std::set<std::string>& leftOut) {
    for (const auto& [key, values] : metadata.tags) {
        const auto* name = std::ranges::find(stringNames, key, &StringName::key);
        if (name == stringNames.end() || values.front().size() > mostSndfileStringBytes ||
            sf_set_string(sound.handle(), name->type, values.front().c_str()) != 0)
            leftOut.insert(tagName(key));
    }
    if (!metadata.pictures.empty())
        leftOut.insert("pictures");
}

void setMarkers(const SoundFile& sound, const Metadata& metadata, std::set<std::string>& leftOut) {
    const auto cues = std::make_unique<CueList>();
    for (const Metadata::Marker& marker : metadata.markers) {
        if (cues->cue_count == mostSndfileMarkers || marker.frame > 0xFFFFFFFF) {
            leftOut.insert("some markers");
            continue;
        }
        SF_CUE_POINT& point = cues->cue_points[cues->cue_count++];
        point.indx = static_cast<std::int32_t>(cues->cue_count);
        point.sample_offset = static_cast<std::uint32_t>(marker.frame);
        std::size_t bytes = std::min(marker.label.size(), sizeof point.name - 3); // room for AIFF's count and padding
        while (bytes > 0 && bytes < marker.label.size() && (marker.label[bytes] & 0xC0) == 0x80) // inside a character
            --bytes;
        marker.label.copy(point.name, bytes);
        if (bytes < marker.label.size())
            leftOut.insert("the ends of long labels");
        if (marker.frames > 0 || !marker.note.empty())
            leftOut.insert("the lengths and notes of markers");
    }
    if (cues->cue_count > 0)
        sf_command(sound.handle(), SFC_SET_CUE, cues.get(), sizeof *cues);
}

} // namespace spectrail
