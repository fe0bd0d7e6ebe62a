#include "app/audio/files/Pipes.h"

#include "app/audio/files/HeaderRepair.h"
#include "app/audio/metadata/Chunks.h"
#include "app/system/Machine.h"
#include "app/system/Streams.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <system_error>

namespace spectrail {
namespace {

constexpr std::int64_t mostHeadBytes = 1 << 25;
constexpr std::int64_t pipeBlockBytes = 1 << 16;
constexpr std::int64_t endlessBytes = std::int64_t{1} << 60;

} // namespace

bool isNamedPipe(const Path& path) {
    std::error_code ignored;
    return !isPipe(path) && std::filesystem::is_fifo(path, ignored);
}

std::string inputName(const Path& path) {
    return isPipe(path) ? "Standard input" : inQuotes(path);
}

InputPipe::InputPipe(const Path& path)
    : path_(path), name_(inputName(path)), stream_(isPipe(path) ? File::standardInput() : File::openPipe(path)),
      head_(File::nameless(scratchFolder())) {
    const std::string remedy = " Pipe WAV into it, as \"ffmpeg -i FILE -f wav -\" does.";
    if (isTerminal(stream_))
        throw Error(name_ + " is a terminal." + remedy);
    const std::string start = readBytes(12);
    if (start.size() < 12 || !(start.starts_with("RIFF") || start.starts_with("RF64")) || !start.ends_with("WAVE"))
        throw Error(name_ + (start.empty() ? " is empty." : " is not WAV.") + remedy);

    std::string chunks;
    std::optional<std::int64_t> largeLength;
    for (std::string early;;) {
        const std::string header = early + readBytes(8 - std::ssize(early));
        const std::int64_t length = numberIn(header, 4, 4);
        if (header.size() < 8)
            throw Error(name_ + " holds no sound: it ends inside its header.");
        if (header.starts_with("data")) {
            if (largeLength ? *largeLength > 0 && *largeLength < endlessBytes : length > 0 && !isStreamedLength(length))
                declaredBytes_ = largeLength.value_or(length);
            break;
        }
        if (std::ssize(chunks) + length > mostHeadBytes) {
            skippedMetadata_ = true;
            skip(length);
        } else if (const std::string body = readBytes(length); header.starts_with("fmt ")) {
            format_ = body;
        } else if (header.starts_with("ds64")) {
            largeLength = numberIn(body, 8, 8);
        } else {
            chunks += wavChunk(header.substr(0, 4), body);
        }
        early = length % 2 == 0 ? "" : skipPadding();
    }
    const std::string head = wavHeader(format_, chunks, 0);
    if (const int problem = head_.writeAt(0, head.data(), std::ssize(head)); problem != 0)
        throw fileError("write a temporary file in", scratchFolder(), problem);
    firstSound_ = readBytes(std::min(pipeBlockBytes, declaredBytes_.value_or(endlessBytes)));
    soundRead_ = std::ssize(firstSound_);
    for (const char* id : {"LIST", "cue ", "id3 ", "ID3 ", "bext", "iXML", "smpl"})
        if (!declaredBytes_ && firstSound_.starts_with(id)) // a length of 0 that was true
            throw Error(name_ + " holds no sound: it ends after its header.");
}

SoundFile::Storage InputPipe::storage() {
    const std::int64_t bytes = declaredBytes_.value_or(endlessBytes);
    const SoundFile::Storage sound{[bytes] { return bytes; },
                                   [this](std::int64_t offset, void* data, std::int64_t count) {
                                       return readSound(offset, static_cast<char*>(data), count);
                                   }};
    return sound.withHeader({wavHeader(format_, {}, bytes), 0, bytes});
}

std::int64_t InputPipe::readSound(std::int64_t offset, char* data, std::int64_t bytes) {
    const auto buffered =
        static_cast<std::int64_t>(offset < std::ssize(firstSound_) ? firstSound_.copy(data, bytes, offset) : 0);
    const std::int64_t fresh =
        offset + buffered == soundRead_ ? readPipe(stream_, data + buffered, bytes - buffered, readError_) : 0;
    soundRead_ += fresh;
    return buffered + fresh;
}

std::vector<std::string> InputPipe::finish() {
    if (readError_ != 0)
        throw Error(name_ + " cannot be read: " + std::generic_category().message(readError_) + ".");
    constexpr std::size_t chunkHeaderBytes = 8;
    std::vector<std::string> notices;
    if (skippedMetadata_)
        notices.emplace_back(name_ + " has oversized metadata, which was passed over.");
    if (readBytes(chunkHeaderBytes).size() == chunkHeaderBytes)
        notices.emplace_back(name_ + " has metadata after its sound, which cannot be carried over from a pipe.");
    skip(endlessBytes);
    return notices;
}

/// A chunk's padding byte may have any value, and some programs leave it out. Returns what has been read of the next
/// chunk.
std::string InputPipe::skipPadding() {
    constexpr std::array<std::string_view, 12> usualIds{"fmt ", "data", "fact", "LIST", "JUNK", "bext",
                                                        "iXML", "cue ", "smpl", "id3 ", "ID3 ", "PEAK"};
    std::string bytes = readBytes(5);
    if (bytes.size() == 5 && std::ranges::count(usualIds, bytes.substr(0, 4)) == 0 && isChunkId(bytes.substr(1)))
        bytes.erase(0, 1);
    return bytes;
}

std::string InputPipe::readBytes(std::int64_t bytes) {
    std::string text(bytes, '\0');
    text.resize(readPipe(stream_, text.data(), bytes, readError_));
    return text;
}

void InputPipe::skip(std::int64_t bytes) {
    while (bytes > 0 && !readBytes(std::min(bytes, pipeBlockBytes)).empty())
        bytes -= pipeBlockBytes;
}

} // namespace spectrail
