#include "app/audio/metadata/CafMetadata.h"

#include "app/audio/metadata/CafLoops.h"
#include "app/audio/metadata/Tags.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace spectrail {
namespace {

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
