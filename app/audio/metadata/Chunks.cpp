#include "app/audio/metadata/Chunks.h"

#include <algorithm>
#include <array>
#include <cstdio>

namespace spectrail {
namespace {

constexpr std::size_t mostChunks = 1000;
constexpr std::int64_t mostDamagedBytes = 1 << 24;
constexpr std::int64_t unknownRiffLength = 0xFFFFFFFF;

struct ChunkLayout {
    int first;
    int idBytes;
    int lengthBytes;
    ByteOrder order;
    int alignment;
    bool lengthCountsHeader = false;
};

ChunkLayout layoutOf(ChunkedFormat format) {
    switch (format) {
    case ChunkedFormat::W64:
        return {40, 16, 8, ByteOrder::Little, 8, true};
    case ChunkedFormat::Aiff:
        return {12, 4, 4, ByteOrder::Big, 2};
    case ChunkedFormat::Caf:
        return {8, 4, 8, ByteOrder::Big, 1};
    default:
        return {12, 4, 4, ByteOrder::Little, 2};
    }
}

std::optional<ChunkedFormat> chunkedFormatOf(const File& file) {
    const std::string container = file.bytesAt(0, 4);
    const std::string form = file.bytesAt(8, 4);
    if ((container == "RIFF" || container == "RF64" || container == "BW64") && form == "WAVE")
        return ChunkedFormat::Wav;
    if (container == "FORM" && form.starts_with("AIF"))
        return ChunkedFormat::Aiff;
    if (container == "riff")
        return ChunkedFormat::W64;
    return container == "caff" ? std::optional(ChunkedFormat::Caf) : std::nullopt;
}

class ChunkWalk {
public:
    ChunkWalk(const File& file, ChunkedFormat format) : file_(file), layout_(layoutOf(format)), list_{format} {}

    ChunkList run() {
        for (std::optional<Chunk> chunk = chunkAt(layout_.first);; chunk = after(*chunk)) {
            if (list_.sound() == nullptr && !(chunk && (fits(*chunk) || isSound(*chunk))))
                chunk = pastDamage();
            if (!chunk || list_.chunks.size() == mostChunks)
                return list_;
            if (!fits(*chunk) && list_.sound() != nullptr) {
                list_.damaged = list_.damaged || chunk->body <= declaredEnd();
                return list_;
            }
            list_.chunks.push_back(*chunk);
            if (!fits(*chunk))
                return list_;
        }
    }

private:
    static bool isSound(const Chunk& chunk) { return chunk.id == "data" || chunk.id == "SSND"; }
    bool fits(const Chunk& chunk) const { return chunk.length >= 0 && chunk.length <= file_.size() - chunk.body; }
    std::int64_t declaredEnd() const { return 8 + numberIn(file_.bytesAt(4, 4), 0, 4, layout_.order); }

    std::optional<Chunk> chunkAt(std::int64_t at) const {
        const int headerBytes = layout_.idBytes + layout_.lengthBytes;
        const std::string header = file_.bytesAt(at, headerBytes);
        Chunk chunk{header.substr(0, 4), at + headerBytes,
                    numberIn(header, layout_.idBytes, layout_.lengthBytes, layout_.order)};
        if (layout_.lengthCountsHeader && chunk.length >= 0)
            chunk.length -= headerBytes;
        if (std::ssize(header) < headerBytes)
            return std::nullopt;
        if (!isChunkId(chunk.id)) {
            if (list_.format != ChunkedFormat::W64 || !fits(chunk))
                return std::nullopt;
            // Most of W64's GUIDs begin with WAV's id. Any other is known by its first number, as GUIDs print it.
            chunk.id = hexadecimal(numberIn(header, 0, 4), 8);
        }
        if (const Chunk* sizes = list_.find("ds64"); sizes != nullptr && isSound(chunk))
            chunk.length = numberIn(file_.bytesAt(sizes->body + 8, 8), 0, 8);
        return chunk;
    }

    std::int64_t paddingOf(const Chunk& chunk) const {
        return (layout_.alignment - chunk.length % layout_.alignment) % layout_.alignment;
    }

    /// 0 for what is no whole chunk, and 2 if another one follows it, or the end of the file, which may be padded
    /// itself.
    int trustIn(const std::optional<Chunk>& chunk) const {
        if (!chunk || !fits(*chunk))
            return 0;
        for (const std::int64_t at : {chunk->end(), chunk->end() + paddingOf(*chunk)})
            if (const std::optional<Chunk> next = chunkAt(at); at + 1 >= file_.size() || (next && fits(*next)))
                return 2;
        return 1;
    }

    /// Some programs leave out the padding. A name that is read one byte late may still look like one.
    std::optional<Chunk> after(const Chunk& chunk) const {
        std::optional<Chunk> padded = chunkAt(chunk.end() + paddingOf(chunk));
        if (paddingOf(chunk) == 0)
            return padded;
        std::optional<Chunk> unpadded = chunkAt(chunk.end());
        return trustIn(unpadded) > trustIn(padded) ? unpadded : padded;
    }

    /// Searches for the next chunk that the sound needs, from the last one, whose length may be what is wrong.
    std::optional<Chunk> pastDamage() {
        list_.damaged = true;
        const std::int64_t from = list_.chunks.empty() ? layout_.first : list_.chunks.back().body;
        const std::string bytes = file_.bytesAt(from, std::min(mostDamagedBytes, file_.size()));
        const bool aiff = list_.format == ChunkedFormat::Aiff;
        const std::string_view formatId = aiff ? "COMM" : list_.format == ChunkedFormat::Caf ? "desc" : "fmt ";
        const std::string_view wanted = list_.find(formatId) == nullptr ? formatId : aiff ? "SSND" : "data";
        for (std::size_t at = bytes.find(wanted); at != std::string::npos; at = bytes.find(wanted, at + 1)) {
            std::optional<Chunk> chunk = chunkAt(from + static_cast<std::int64_t>(at));
            if (!chunk || chunk->length == 0 || !fits(*chunk)) // a word in some text
                continue;
            if (!list_.chunks.empty() && list_.chunks.back().end() > chunk->body)
                list_.chunks.back().length = 0;
            return chunk;
        }
        return std::nullopt;
    }

    const File& file_;
    ChunkLayout layout_;
    ChunkList list_;
};

} // namespace

std::string hexadecimal(std::int64_t number, int leastDigits) {
    std::array<char, 16> text{};
    std::snprintf(text.data(), text.size(), "%0*X", leastDigits, static_cast<unsigned>(number));
    return text.data();
}

bool isChunkId(std::string_view bytes) {
    return bytes.size() == 4 && std::ranges::all_of(bytes, [](char c) { return c >= ' ' && c <= '~'; });
}

const Chunk* ChunkList::find(std::string_view id) const {
    const auto found = std::ranges::find(chunks, id, &Chunk::id);
    return found == chunks.end() ? nullptr : &*found;
}

std::optional<ChunkList> listChunks(const File& file) {
    const std::optional<ChunkedFormat> format = chunkedFormatOf(file);
    return format ? std::optional(ChunkWalk(file, *format).run()) : std::nullopt;
}

std::string wavChunk(std::string_view id, std::string_view body) {
    return std::string(id).append(bytesOf(std::ssize(body), 4)).append(body).append(body.size() % 2, '\0');
}

std::string aiffChunk(std::string_view id, std::string_view body) {
    return std::string(id).append(bigBytesOf(std::ssize(body), 4)).append(body).append(body.size() % 2, '\0');
}

std::string cafChunk(std::string_view id, std::string_view body) {
    return std::string(id).append(bigBytesOf(std::ssize(body), 8)).append(body);
}

std::string wavHeader(std::string_view formatChunkBody, std::string_view otherChunks,
                      std::optional<std::int64_t> soundBytes) {
    constexpr int sizesBytes = 28;
    constexpr int floatTag = 3;
    const std::int64_t bytes = soundBytes.value_or(0);
    const std::int64_t frames = bytes / std::max<std::int64_t>(numberIn(formatChunkBody, 12, 2), 1);
    std::string chunks = wavChunk("fmt ", formatChunkBody);
    if ((numberIn(formatChunkBody, 0, 2) == floatTag || numberIn(formatChunkBody, 24, 4) == floatTag) && soundBytes)
        chunks += wavChunk("fact", bytesOf(std::min(frames, unknownRiffLength), 4));
    chunks += otherChunks;

    const std::int64_t riffBytes = 4 + 8 + sizesBytes + std::ssize(chunks) + 8 + bytes + bytes % 2;
    const bool large = riffBytes >= unknownRiffLength;
    const auto length = [&](std::int64_t known) {
        return bytesOf(large || !soundBytes ? unknownRiffLength : known, 4);
    };
    const std::string sizes =
        large ? wavChunk("ds64", bytesOf(riffBytes, 8) + bytesOf(bytes, 8) + bytesOf(frames, 8) + bytesOf(0, 4))
              : wavChunk("JUNK", std::string(sizesBytes, '\0'));
    return (large ? "RF64" : "RIFF") + length(riffBytes) + "WAVE" + sizes + chunks + "data" + length(bytes);
}

} // namespace spectrail
