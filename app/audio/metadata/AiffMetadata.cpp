// The chunks of an AIFF file: its texts, ID3, markers, and the instrument with its two loops.

#include "app/audio/metadata/Containers.h"

#include "app/audio/metadata/Tags.h"
#include "app/presets/core/Unicode.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

constexpr std::size_t instrumentBytes = 20;
constexpr std::size_t instrumentLoopsAt = 8;
constexpr std::size_t instrumentLoopBytes = 6;
constexpr std::size_t mostAiffMarkers = 32'000; // their ids have 15 bits
constexpr std::size_t mostAiffLabelBytes = 255;
constexpr Position lastAiffPosition = 0xFFFFFFFF;

constexpr std::array<std::string_view, 7> aiffStructure{"COMM", "SSND", "FVER", "PEAK", "CHAN", "FLLR", "JUNK"};

using AiffMarkers = std::vector<std::pair<std::int64_t, Metadata::Marker>>; ///< with their ids

AiffMarkers readAiffMarkers(std::string_view body, Metadata& metadata) {
    AiffMarkers markers;
    const std::int64_t count = bigNumberIn(body, 0, 2);
    for (std::size_t at = 2; std::ssize(markers) < count && at + 7 <= body.size();) {
        const std::size_t bytes = bigNumberIn(body, at + 6, 1);
        markers.push_back({bigNumberIn(body, at, 2),
                           {.frame = bigNumberIn(body, at + 2, 4), .label = textIn(body.substr(at + 7, bytes))}});
        at += 7 + (bytes | 1U);
    }
    metadata.damaged = metadata.damaged || std::ssize(markers) < count;
    return markers;
}

/// The markers that bound its loops are then no markers any more.
void readInstrument(std::string_view body, AiffMarkers& markers, Metadata& metadata) {
    if (body.size() < instrumentBytes) {
        metadata.damaged = true;
        return;
    }
    std::set<std::int64_t> bounds;
    for (const std::size_t at : {instrumentLoopsAt, instrumentLoopsAt + instrumentLoopBytes}) {
        const auto markerAt = [&](std::size_t idAt) {
            return std::ranges::find(markers, bigNumberIn(body, idAt, 2), &AiffMarkers::value_type::first);
        };
        const std::int64_t mode = bigNumberIn(body, at, 2);
        const auto start = markerAt(at + 2);
        const auto end = markerAt(at + 4);
        if (mode < 1 || mode > 2 || start == markers.end() || end == markers.end() ||
            end->second.frame <= start->second.frame)
            continue;
        if (at > instrumentLoopsAt && bounds.empty())
            metadata.leftOut.insert("that the loop is for a note's release");
        metadata.loops.push_back({start->second.frame, end->second.frame - start->second.frame,
                                  mode == 1 ? Metadata::Loop::forwards : Metadata::Loop::toAndFro});
        bounds.insert({start->first, end->first});
    }
    std::erase_if(markers, [&](const auto& marker) { return bounds.contains(marker.first); });

    // The cents are what a sampler should add, so the sound lies as far the other way.
    const double note = static_cast<double>(bigNumberIn(body, 0, 1)) - static_cast<std::int8_t>(body[1]) / 100.0;
    if (const std::int64_t root = std::llround(std::clamp(note, 0.0, 127.0) * Metadata::semitone);
        metadata.loops.empty() || root != Metadata::middleC)
        metadata.rootNote = root;
    if (body[2] > 0 || body[3] < 127 || body[4] > 1 || body[5] < 127 || bigNumberIn(body, 6, 2) != 0)
        metadata.leftOut.insert(samplerRangesName);
}

/// Returns its id.
std::int64_t addAiffMarker(std::vector<std::string>& markers, Position frame, std::string_view label) {
    const std::int64_t id = std::ssize(markers) + 1;
    markers.push_back((bigBytesOf(id, 2) + bigBytesOf(frame, 4) + bigBytesOf(std::ssize(label), 1))
                          .append(label)
                          .append(1 - label.size() % 2, '\0'));
    return id;
}

std::string instrumentChunk(const Metadata& metadata, std::vector<std::string>& markers,
                            std::set<std::string>& leftOut) {
    if (metadata.loops.empty() && metadata.rootNote < 0)
        return {};
    const double note = metadata.rootSemitones();
    std::string body = (bigBytesOf(std::lround(note), 1) + bigBytesOf(std::lround(100 * (std::round(note) - note)), 1))
                           .append(wholeKeyboard)
                           .append(2, '\0'); // no gain
    for (const Metadata::Loop& loop : metadata.loops) {
        if (body.size() == instrumentBytes || loop.frame + loop.frames > lastAiffPosition) {
            leftOut.insert("some loops");
            continue;
        }
        body += bigBytesOf(loop.direction == Metadata::Loop::toAndFro ? 2 : 1, 2);
        body += bigBytesOf(addAiffMarker(markers, loop.frame, "Loop start"), 2);
        body += bigBytesOf(addAiffMarker(markers, loop.frame + loop.frames, "Loop end"), 2);
        if (loop.direction > Metadata::Loop::toAndFro)
            leftOut.insert("the loop's direction");
        if (loop.plays != 0)
            leftOut.insert("how often the loop plays");
    }
    body.resize(instrumentBytes);
    return aiffChunk("INST", body);
}

} // namespace

void readAiffChunks(const File& file, const ChunkList& list, Metadata& metadata) {
    static const std::map<std::string, std::string> textKeys{
        {"NAME", "TITLE"}, {"AUTH", "ARTIST"}, {"ANNO", "COMMENT"}, {"(c) ", "COPYRIGHT"}};
    AiffMarkers markers;
    std::optional<std::string> instrument;
    std::map<std::string, std::vector<std::string>> texts;
    forEachMetadataChunk(file, list, aiffStructure, metadata, [&](const std::string& id, const std::string& body) {
        if (id == "MARK")
            markers = readAiffMarkers(body, metadata);
        else if (id == "INST")
            instrument = body;
        else if (id == "ID3 " || id == "id3 ")
            readId3Tag(body, metadata);
        else if (!textKeys.contains(id))
            metadata.leftOut.insert(chunkName(id));
        else if (!textIn(body).empty())
            texts[textKeys.at(id)].push_back(textIn(body));
    });
    metadata.tags.merge(texts); // ID3 goes first
    if (instrument)
        readInstrument(*instrument, markers, metadata);
    for (auto& [id, marker] : markers)
        metadata.markers.push_back(std::move(marker));
}

std::string aiffChunksOf(const Metadata& metadata, std::set<std::string>& leftOut) {
    std::vector<std::string> markers;
    // The loops come first: libsndfile, and so many a sampler, takes the first markers for them.
    const std::string instrument = instrumentChunk(metadata, markers, leftOut);
    for (const Metadata::Marker& marker : metadata.markers) {
        const std::string label = utf8FromField(marker.label);
        if (markers.size() < mostAiffMarkers && marker.frame <= lastAiffPosition)
            addAiffMarker(markers, marker.frame, shortened(label, mostAiffLabelBytes));
        else
            leftOut.insert("some markers");
        if (label.size() > mostAiffLabelBytes)
            leftOut.insert("the ends of long labels");
        if (marker.frames > 0 || !marker.note.empty())
            leftOut.insert("the lengths and notes of markers");
    }
    std::string list = bigBytesOf(std::ssize(markers), 2);
    for (const std::string& marker : markers)
        list += marker;
    const std::string id3 = id3Tag(metadata, leftOut);
    return (markers.empty() ? "" : aiffChunk("MARK", list)) + instrument +
           (id3.empty() ? "" : aiffChunk("ID3 ", id3 + std::string(id3.size() % 2, '\0')));
}

} // namespace spectrail
