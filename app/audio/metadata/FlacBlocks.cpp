// The blocks of a FLAC file that TagLib does not show. The preset has one of its own, so that a take holds it from its
// first moment, and so that programs which copy tags do not pass it on to other sound.

#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Containers.h"
#include "app/audio/metadata/Tags.h"

#include <algorithm>
#include <cstdint>
#include <string>

namespace spectrail {
namespace {

constexpr int flacApplicationBlock = 2;
constexpr int flacCommentBlock = 4;
constexpr int flacCueSheetBlock = 5;
constexpr int mostFlacBlocks = 1000;

std::string applicationBlock(std::string_view id, std::string_view body) {
    return (bytesOf(flacApplicationBlock, 1) + bigBytesOf(4 + std::ssize(body), 3)).append(id).append(body);
}

/// Each such block holds one chunk, but for the first, which holds the file's own header.
void addForeignChunk(const File& file, std::int64_t at, std::int64_t bytes, ChunkList& list) {
    const std::string header = file.bytesAt(at, 8);
    const std::int64_t length =
        numberIn(header, 4, 4, list.format == ChunkedFormat::Aiff ? ByteOrder::Big : ByteOrder::Little);
    const std::string id = header.substr(0, 4);
    if (bytes >= 8 && isChunkId(id) && id != "RIFF" && id != "RF64" && id != "FORM")
        list.chunks.push_back({id, at + 8, std::min(length, bytes - 8)});
}

} // namespace

void readFlacBlocks(const File& file, Metadata& metadata) {
    ChunkList wav{ChunkedFormat::Wav};
    ChunkList aiff{ChunkedFormat::Aiff};
    bool last = file.bytesAt(0, 4) != "fLaC";
    for (std::int64_t at = 4, count = 0; !last && at < file.size() && count < mostFlacBlocks; ++count) {
        const std::string header = file.bytesAt(at, 8);
        const std::int64_t type = numberIn(header, 0, 1) & 0x7F;
        const std::int64_t length = bigNumberIn(header, 1, 3);
        if (type == flacApplicationBlock && length >= 4 && header.ends_with(presetChunkId))
            metadata.preset = file.bytesAt(at + 8, std::min(length - 4, file.size()));
        else if (type == flacApplicationBlock && (header.ends_with("riff") || header.ends_with("aiff")))
            addForeignChunk(file, at + 8, length - 4, header.ends_with("riff") ? wav : aiff);
        else if (type == flacApplicationBlock)
            metadata.leftOut.insert("other programs' FLAC blocks");
        else if (type == flacCommentBlock)
            readMisencodedComments(file.bytesAt(at + 4, std::min(length, file.size())), metadata);
        else if (type == flacCueSheetBlock)
            metadata.leftOut.insert("the cue sheet");
        last = numberIn(header, 0, 1) != type;
        at += 4 + length;
    }
    readWavChunks(file, wav, metadata);
    readAiffChunks(file, aiff, metadata);
}

std::string flacPresetBlock(const std::string& preset) {
    return preset.empty() ? "" : applicationBlock(presetChunkId, preset);
}

std::string flacWavBlocks(std::string_view formatChunkBody, std::string_view chunk, std::int64_t soundBytes) {
    if (chunk.empty())
        return {};
    const std::string format = wavChunk("fmt ", formatChunkBody);
    const auto length = [](std::int64_t bytes) { return bytesOf(std::min<std::int64_t>(bytes, 0xFFFFFFFF), 4); };
    const std::int64_t riffBytes = 4 + std::ssize(format) + std::ssize(chunk) + 8 + soundBytes + soundBytes % 2;
    return applicationBlock("riff", "RIFF" + length(riffBytes) + "WAVE") + applicationBlock("riff", format) +
           applicationBlock("riff", chunk) + applicationBlock("riff", "data" + length(soundBytes));
}

} // namespace spectrail
