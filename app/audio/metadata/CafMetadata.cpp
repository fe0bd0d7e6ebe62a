// The tags, loops and root note of a CAF file. A loop is a region with a flag, or lies between two markers of its own.

#include "app/audio/metadata/Containers.h"

#include "app/audio/metadata/Tags.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace spectrail {
namespace {

constexpr std::size_t cafMarkerBytes = 28;
constexpr std::size_t cafRegionBytes = 12; // before its markers
constexpr std::size_t cafInstrumentBytes = 28;

// A region's flags.
constexpr int regionLoops = 1;
constexpr int regionPlaysForwards = 2;
constexpr int regionPlaysBackwards = 4;

/// By Metadata::Loop::direction.
constexpr std::array playFlags{regionPlaysForwards, regionPlaysForwards | regionPlaysBackwards, regionPlaysBackwards};

/// Returns the position of the first marker of that type.
std::optional<Position> cafMarkerIn(std::string_view markers, std::string_view type) {
    constexpr double latest = 1e12;
    for (; markers.size() >= cafMarkerBytes; markers.remove_prefix(cafMarkerBytes))
        if (const auto frame = std::bit_cast<double>(bigNumberIn(markers, 4, 8));
            markers.starts_with(type) && frame >= 0 && frame < latest)
            return std::llround(frame);
    return std::nullopt;
}

/// Returns whether both markers are there, in that order.
bool addCafLoop(std::string_view markers, std::string_view startType, std::string_view endType, std::uint32_t direction,
                Metadata& metadata) {
    const std::optional<Position> start = cafMarkerIn(markers, startType);
    const std::optional<Position> end = cafMarkerIn(markers, endType);
    if (!start || !end || *end <= *start)
        return false;
    metadata.loops.push_back({*start, *end - *start, direction});
    return true;
}

/// Those for sustain and for release. Returns how many there were.
std::size_t addNamedCafLoops(std::string_view markers, std::uint32_t direction, Metadata& metadata) {
    const std::size_t before = metadata.loops.size();
    addCafLoop(markers, "slbg", "slen", direction, metadata);
    addCafLoop(markers, "rlbg", "rlen", direction, metadata);
    return metadata.loops.size() - before;
}

std::string cafMarker(std::string_view type, Position frame) {
    constexpr std::int64_t noTimecode = -1;
    return std::string(type) + bigBytesOf(std::bit_cast<std::int64_t>(static_cast<double>(frame)), 8) +
           bigBytesOf(0, 4) + bigBytesOf(noTimecode, 8) + bigBytesOf(0, 4);
}

void readCafRegions(std::string_view body, Metadata& metadata) {
    std::size_t at = 8;
    for (std::int64_t left = bigNumberIn(body, 4, 4); left > 0; --left) {
        const std::size_t bytes = cafMarkerBytes * bigNumberIn(body, at + 8, 4);
        if (at + cafRegionBytes + bytes > body.size()) {
            metadata.damaged = true;
            return;
        }
        const std::string_view markers = body.substr(at + cafRegionBytes, bytes);
        const std::int64_t flags = bigNumberIn(body, at + 4, 4);
        const auto* plays = std::ranges::find(playFlags, flags & (regionPlaysForwards | regionPlaysBackwards));
        const auto direction = static_cast<std::uint32_t>(plays == playFlags.end() ? 0 : plays - playFlags.begin());
        if (addNamedCafLoops(markers, direction, metadata) == 0 &&
            ((flags & regionLoops) == 0 || !addCafLoop(markers, "rbeg", "rend", direction, metadata)))
            metadata.leftOut.insert("regions");
        at += cafRegionBytes + bytes;
    }
}

void readCafMarkers(std::string_view body, Metadata& metadata) {
    const std::string_view markers = body.substr(std::min<std::size_t>(8, body.size()));
    if (2 * addNamedCafLoops(markers, Metadata::Loop::forwards, metadata) < markers.size() / cafMarkerBytes)
        metadata.leftOut.insert("markers");
}

void readCafInstrument(std::string_view body, Metadata& metadata) {
    const auto note = std::bit_cast<float>(static_cast<std::uint32_t>(bigNumberIn(body, 0, 4)));
    if (body.size() < cafInstrumentBytes || !(note >= 0 && note < 128)) {
        metadata.damaged = true;
        return;
    }
    if (const std::int64_t root = std::llround(note * Metadata::semitone);
        metadata.loops.empty() || root != Metadata::middleC)
        metadata.rootNote = root;
    if (body[4] > 0 || body[5] < 127 || body[6] > 1 || body[7] < 127 || bigNumberIn(body, 8, 4) != 0)
        metadata.leftOut.insert(samplerRangesName);
}

/// Returns the regions, and an instrument that sustains with the first.
std::string cafLoopChunksOf(const Metadata& metadata, std::set<std::string>& leftOut) {
    if (metadata.loops.empty() && metadata.rootNote < 0)
        return {};
    std::string regions = bigBytesOf(0, 4) + bigBytesOf(std::ssize(metadata.loops), 4);
    int id = 0;
    for (const Metadata::Loop& loop : metadata.loops) {
        const bool isKnown = loop.direction < playFlags.size();
        regions += bigBytesOf(++id, 4) + bigBytesOf(regionLoops | playFlags[isKnown ? loop.direction : 0], 4) +
                   bigBytesOf(2, 4) + cafMarker("rbeg", loop.frame) + cafMarker("rend", loop.frame + loop.frames);
        if (!isKnown)
            leftOut.insert("the loop's direction");
        if (loop.plays != 0)
            leftOut.insert("how often the loop plays");
    }
    const auto note = static_cast<float>(std::min(metadata.rootSemitones(), 127.0));
    std::string instrument = bigBytesOf(std::bit_cast<std::uint32_t>(note), 4).append(wholeKeyboard);
    instrument += bigBytesOf(0, 4) + bigBytesOf(0, 4) + bigBytesOf(std::min(id, 1), 4); // gain, start and sustain
    instrument.resize(cafInstrumentBytes);
    return (id == 0 ? "" : cafChunk("regn", regions)) + cafChunk("inst", instrument);
}

constexpr std::array<std::string_view, 7> cafStructure{"desc", "data", "chan", "free", "peak", "pakt", "kuki"};

/// libsndfile, and so many a program, reads a header into a buffer of 100 KB.
constexpr std::size_t mostCafTagBytes = 60'000;

struct CafName {
    std::string_view name;
    std::string_view key;
};

/// Apple's names, where they are not ours in small letters. A key is written under its first one.
constexpr std::array cafNames{CafName{"comments", "COMMENT"}, CafName{"track number", "TRACKNUMBER"},
                              CafName{"year", "DATE"},        CafName{"recorded date", "DATE"},
                              CafName{"tempo", "BPM"},        CafName{"key signature", "INITIALKEY"},
                              CafName{"ISRC", "ISRC"},        CafName{"encoding application", "ENCODER"},
                              CafName{"software", "ENCODER"}};

void readCafTags(std::string_view body, Metadata& metadata) {
    for (std::size_t at = 4; at < body.size();) {
        const std::string name = textIn(body.substr(at));
        const std::string value = textIn(body.substr(std::min(at + name.size() + 1, body.size())));
        at += name.size() + value.size() + 2;
        if (name.empty() || value.empty())
            continue;
        const auto* known = std::ranges::find(cafNames, foldedWord(name), &CafName::name);
        std::string key = known != cafNames.end() ? std::string(known->key) : inCapitals(name);
        if (metadata.cafSpellings.try_emplace(key, name).first->second != name) { // as a year beside a recorded date
            key = inCapitals(name);
            metadata.cafSpellings.try_emplace(key, name);
        }
        metadata.tags[key].push_back(value);
    }
}

std::string cafNameOf(const std::string& key, const std::string& value, const Metadata& metadata) {
    if (const auto spelling = metadata.cafSpellings.find(key); spelling != metadata.cafSpellings.end())
        return spelling->second;
    if (constexpr std::size_t yearDigits = 4;
        key == "DATE" && value.size() > yearDigits && !metadata.tags.contains("RECORDED DATE"))
        return "recorded date";
    const auto* known = std::ranges::find(cafNames, key, &CafName::key);
    return known != cafNames.end() ? std::string(known->name) : foldedWord(key);
}

} // namespace

void readCafChunks(const File& file, const ChunkList& list, Metadata& metadata) {
    forEachMetadataChunk(file, list, cafStructure, metadata, [&](const std::string& id, const std::string& body) {
        if (id == "info")
            readCafTags(body, metadata);
        else if (id == "regn")
            readCafRegions(body, metadata);
        else if (id == "mark")
            readCafMarkers(body, metadata);
        else if (id == "inst")
            readCafInstrument(body, metadata);
        else if (id == "ID3 " || id == "id3 ")
            readId3Tag(body, metadata);
        else
            metadata.leftOut.insert(chunkName(id));
    });
}

std::string cafChunksOf(const Metadata& metadata, std::set<std::string>& leftOut) {
    std::string entries;
    int count = 0;
    for (const auto& [key, values] : metadata.tags) {
        const std::string value = textIn(utf8FromField(joinedValues(values)));
        const std::string entry = textIn(utf8FromField(cafNameOf(key, value, metadata))) + '\0' + value + '\0';
        if (entries.size() + entry.size() > mostCafTagBytes) {
            leftOut.insert(tagName(key));
            continue;
        }
        entries += entry;
        ++count;
    }
    return (count == 0 ? "" : cafChunk("info", bigBytesOf(count, 4) + entries)) + cafLoopChunksOf(metadata, leftOut);
}

} // namespace spectrail
