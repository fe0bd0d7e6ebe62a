// The chunks of a WAV file: bext, iXML, INFO, ID3, markers with their labels and lengths, the sampler's, and our
// preset. libsndfile reads no regions or unusual INFO tags, and refuses the sound of a file where some of these are
// damaged.

#include "app/audio/metadata/Containers.h"

#include "app/audio/metadata/Ixml.h"
#include "app/audio/metadata/Tags.h"
#include "app/presets/core/Unicode.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace spectrail {
namespace {

constexpr std::size_t cuePointBytes = 24;
constexpr std::size_t samplerBytes = 36;
constexpr std::size_t samplerLoopBytes = 24;
constexpr Position lastWavPosition = 0xFFFFFFFF;

/// Structure, padding, and editors' caches of the waveform.
constexpr std::array<std::string_view, 16> chunksWithoutMetadata{"fmt ", "data", "fact", "ds64", "JUNK", "junk",
                                                                 "PAD ", "FLLR", "filr", "PEAK", "levl", "minf",
                                                                 "elm1", "LGWV", "DGDA", "ovwf"};

// The chunks that only W64 has, as listChunks names them.
constexpr std::string_view w64SummaryId = "925F94BC";
constexpr std::string_view w64MarkersId = "ABF76256";

class WavChunkReader {
public:
    explicit WavChunkReader(Metadata& metadata) : metadata_(metadata) {}

    void read(const std::string& id, const std::string& body) {
        if (id == "bext")
            readBext(body, metadata_);
        else if (id == "iXML")
            readIxml(body);
        else if (id == "cue ")
            readCuePoints(body);
        else if (id == "smpl")
            readSampler(body);
        else if (id == "id3 " || id == "ID3 ")
            readId3Tag(body, metadata_);
        else if (id == presetChunkId)
            metadata_.preset = body.substr(0, body.find_last_not_of(' ') + 1); // less its padding
        else if ((id == "LIST" || id == "list") && (body.starts_with("INFO") || body.starts_with("adtl")))
            readList(body);
        else if (id == w64SummaryId)
            readSummary(body);
        else if (id == w64MarkersId)
            metadata_.leftOut.insert("W64's markers");
        else
            metadata_.leftOut.insert(chunkName(id));
    }

    /// Labels may come before their cue points or after them.
    void finish() {
        for (const std::int64_t id : cueOrder_)
            metadata_.markers.push_back(markers_[id]);
    }

private:
    /// How many of the `claimed` records are there.
    std::size_t recordsIn(std::string_view body, std::size_t first, std::size_t bytes, std::size_t claimed) {
        const std::size_t present = body.size() < first ? 0 : (body.size() - first) / bytes;
        metadata_.damaged = metadata_.damaged || body.size() < first || claimed > present;
        return std::min(claimed, present);
    }

    void readIxml(std::string_view body) {
        const bool isReserve = body.find_first_not_of(std::string_view("\0 ", 2)) == std::string::npos;
        metadata_.ixml = wellFormedIxml(body);
        metadata_.damaged = metadata_.damaged || (metadata_.ixml.empty() && !isReserve);
    }

    /// Whether an item of a list could begin there.
    static bool isItemAt(std::string_view body, std::size_t at) {
        return at + 8 <= body.size() && isChunkId(body.substr(at, 4)) &&
               static_cast<std::size_t>(numberIn(body, at + 4, 4)) <= body.size() - at - 8;
    }

    void readCuePoints(std::string_view body) {
        const std::size_t count = recordsIn(body, 4, cuePointBytes, numberIn(body, 0, 4));
        for (std::size_t index = 0; index < count; ++index) {
            const std::string_view point = body.substr(4 + index * cuePointBytes);
            std::int64_t id = numberIn(point, 0, 4);
            if (!cueIds_.insert(id).second) // no label can mean it, but it is a marker all the same
                id = -1 - std::ssize(cueOrder_);
            const Position offset = numberIn(point, 20, 4);
            markers_[id].frame = offset != 0 ? offset : numberIn(point, 4, 4);
            cueOrder_.push_back(id);
        }
    }

    void readSampler(std::string_view body) {
        const std::size_t count = recordsIn(body, samplerBytes, samplerLoopBytes, numberIn(body, 28, 4));
        if (const std::int64_t note = (numberIn(body, 12, 1) << 32) + numberIn(body, 16, 4);
            body.size() >= samplerBytes && (count == 0 || note != Metadata::middleC))
            metadata_.rootNote = note;
        for (std::size_t index = 0; index < count; ++index) {
            const std::string_view loop = body.substr(samplerBytes + index * samplerLoopBytes);
            const Position first = numberIn(loop, 8, 4);
            if (const Position last = numberIn(loop, 12, 4); last >= first)
                metadata_.loops.push_back({first, last - first + 1, static_cast<std::uint32_t>(numberIn(loop, 4, 4)),
                                           static_cast<std::uint32_t>(numberIn(loop, 20, 4))});
        }
    }

    void readList(std::string_view body) {
        for (std::size_t at = 4; at + 8 <= body.size() && body[at] != 0;) {
            const std::string id(body.substr(at, 4));
            const std::size_t length = numberIn(body, at + 4, 4);
            if (length > body.size() - at - 8) {
                metadata_.damaged = true;
                return;
            }
            const std::string_view item = body.substr(at + 8, length);
            if (body.starts_with("INFO"))
                readInfoTag(id, item, metadata_);
            else if (length >= 4)
                readMarkerDetail(id, item, markers_[numberIn(item, 0, 4)]);
            at += 8 + length;
            if (length % 2 == 1 &&
                (isItemAt(body, at + 1) || !isItemAt(body, at))) // some programs leave the padding out
                ++at;
        }
    }

    /// A count, and then the items of an INFO list, in UTF-16 and without padding.
    void readSummary(std::string_view body) {
        std::size_t at = 4;
        for (std::int64_t left = numberIn(body, 0, 4); left > 0; --left) {
            if (!isItemAt(body, at)) {
                metadata_.damaged = true;
                return;
            }
            const std::string_view text = body.substr(at + 8, numberIn(body, at + 4, 4));
            if (numberIn(text, 0, 2) != 0) // a zero after the byte-order mark would mean UTF-32
                readInfoTag(std::string(body.substr(at, 4)), utf8FromBytes("\xFF\xFE" + std::string(text)), metadata_);
            at += 8 + text.size();
        }
    }

    static void readMarkerDetail(const std::string& id, std::string_view item, Metadata::Marker& marker) {
        constexpr std::size_t regionTextAt = 20;
        if (id == "labl")
            marker.label = textIn(item.substr(4));
        if (id == "note")
            marker.note = textIn(item.substr(4));
        if (id == "ltxt")
            marker.frames = numberIn(item, 4, 4);
        if (id == "ltxt" && item.size() > regionTextAt && marker.label.empty())
            marker.label = textIn(item.substr(regionTextAt));
    }

    Metadata& metadata_;
    std::map<std::int64_t, Metadata::Marker> markers_; ///< by cue id
    std::set<std::int64_t> cueIds_;
    std::vector<std::int64_t> cueOrder_;
};

std::string wordsOf(std::initializer_list<std::int64_t> numbers) {
    std::string bytes;
    for (const std::int64_t number : numbers)
        bytes += bytesOf(number, 4);
    return bytes;
}

std::string markerChunks(const std::vector<Metadata::Marker>& markers) {
    std::string points;
    std::string labels;
    std::string details; // after the labels, since libsndfile reads no label past a region
    std::int64_t id = 0;
    for (const Metadata::Marker& marker : markers) {
        points += wordsOf({++id, marker.frame}) + "data" + wordsOf({0, 0, marker.frame});
        if (marker.frames > 0)
            details += wavChunk("ltxt", wordsOf({id, marker.frames}) + "rgn " + wordsOf({0, 0}));
        if (!marker.label.empty())
            labels += wavChunk("labl", wordsOf({id}) + marker.label + '\0');
        if (!marker.note.empty())
            details += wavChunk("note", wordsOf({id}) + marker.note + '\0');
    }
    return (id == 0 ? "" : wavChunk("cue ", wordsOf({id}) + points)) +
           (labels.empty() && details.empty() ? "" : wavChunk("LIST", "adtl" + labels + details));
}

bool isPastWav(const auto& span) {
    return span.frame + span.frames > lastWavPosition;
}

constexpr const char* pastWavName = "positions past the 32 bits of WAV";

} // namespace

void readWavChunks(const File& file, const ChunkList& list, Metadata& metadata) {
    WavChunkReader reader(metadata);
    forEachMetadataChunk(file, list, chunksWithoutMetadata, metadata, std::bind_front(&WavChunkReader::read, &reader));
    reader.finish();
}

std::string samplerChunkOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut) {
    std::vector<Metadata::Loop> loops = metadata.loops;
    if (std::erase_if(loops, isPastWav<Metadata::Loop>) > 0)
        leftOut.insert(pastWavName);
    if (loops.empty() && metadata.rootNote < 0)
        return {};
    const std::int64_t note = metadata.rootNote < 0 ? Metadata::middleC : metadata.rootNote;
    std::string body = wordsOf({0, 0, 1'000'000'000 / sampleRate, note >> 32, note, 0, 0, std::ssize(loops), 0});
    std::int64_t id = std::ssize(metadata.markers); // past those of the cue points, whose labels it would share
    for (const Metadata::Loop& loop : loops)
        body += wordsOf({++id, loop.direction, loop.frame, loop.frame + loop.frames - 1, 0, loop.plays});
    return wavChunk("smpl", body);
}

std::string wavChunksOf(const Metadata& metadata, int sampleRate, std::set<std::string>& leftOut) {
    Metadata rest = metadata;
    if (std::erase_if(rest.markers, isPastWav<Metadata::Marker>) > 0)
        leftOut.insert(pastWavName);
    std::string chunks = extractBextChunk(rest);
    if (!rest.ixml.empty())
        chunks += wavChunk("iXML", rest.ixml + std::string(rest.ixml.size() % 2, ' '));
    chunks += extractInfoChunk(rest) + markerChunks(rest.markers) + samplerChunkOf(rest, sampleRate, leftOut);
    if (const std::string id3 = id3Tag(rest, leftOut); !id3.empty())
        chunks += wavChunk("id3 ", id3);
    if (!rest.preset.empty())
        chunks += wavChunk(presetChunkId, rest.preset + std::string(rest.preset.size() % 2, ' '));
    return chunks;
}

} // namespace spectrail
