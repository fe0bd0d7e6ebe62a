#include "app/audio/files/HeaderRepair.h"

#include <QtEndian>

#include <algorithm>
#include <limits>

namespace spectrail {
namespace {

using Fault = HeaderRepair::Fault;

constexpr int mostChunks = 100;
constexpr std::int64_t mostHeaderBytes = 1 << 24;

/// Less than this past the declared end is padding, and not sound.
constexpr std::int64_t leastLostBytes = 4096;

template <class Stored>
std::int64_t numberAt(const File& file, std::int64_t offset) {
    Stored number{};
    file.readAt(offset, &number, sizeof number);
    return number;
}

template <class Stored>
std::string bytesOf(Stored number) {
    return {reinterpret_cast<const char*>(&number), sizeof number};
}

struct Chunk {
    std::int64_t body = 0;
    std::int64_t length = 0; ///< as declared
};

/// The formats differ in the type of a chunk's length, and in whether chunks are padded to even lengths.
template <class Length>
std::optional<Chunk> findChunk(const File& file, std::int64_t first, std::string_view id) {
    constexpr bool padded = sizeof(Length) == 4;
    std::int64_t at = first;
    for (int count = 0; count < mostChunks && at < file.size(); ++count) {
        const Chunk chunk{at + 4 + std::int64_t{sizeof(Length)}, numberAt<Length>(file, at + 4)};
        if (file.bytesAt(at, 4) == id)
            return chunk;
        if (chunk.length < 0 || chunk.length > file.size())
            break;
        at = chunk.body + chunk.length + (padded ? chunk.length % 2 : 0);
    }
    return std::nullopt;
}

/// Whether what follows the declared end of `data` is more of it, and not another chunk or a tag.
template <class Length>
bool goesOn(const File& file, Chunk data, std::int64_t emptyLength = 0) {
    const std::int64_t end = data.body + data.length;
    if (data.length < 0 || data.length > file.size() ||
        file.size() - end <= (data.length <= emptyLength ? 0 : leastLostBytes))
        return false;
    const auto startsSomethingElse = [&](std::int64_t at) {
        const std::string id = file.bytesAt(at, 4);
        const std::int64_t length = numberAt<Length>(file, at + 4);
        return id.starts_with("ID3") || id == "APET" ||
               (std::ranges::all_of(id, [](char c) { return c >= ' ' && c <= '~'; }) && length > 0 &&
                length <= file.size() - at);
    };
    return !startsSomethingElse(end) && !startsSomethingElse(end + data.length % 2);
}

/// The repaired header is always RF64's, since the sound may run past the 4 GB that RIFF can count.
std::optional<HeaderRepair> repairWav(const File& file, bool rf64) {
    const std::optional<Chunk> format = findChunk<quint32_le>(file, 12, "fmt ");
    std::optional<Chunk> data = findChunk<quint32_le>(file, 12, "data");
    if (!format || !data || format->length > mostHeaderBytes)
        return std::nullopt;
    if (rf64)
        data->length = numberAt<qint64_le>(file, 28);
    const bool streamed = !rf64 && isStreamedLength(data->length);
    if (!goesOn<quint32_le>(file, *data))
        return std::nullopt;

    const std::int64_t present = file.size() - data->body;
    const std::int64_t frames = present / std::max<std::int64_t>(numberAt<quint16_le>(file, format->body + 12), 1);
    const std::string unknown = bytesOf(std::numeric_limits<quint32>::max());
    const std::string rest = file.bytesAt(format->body - 8, 8 + format->length + format->length % 2) + "data" + unknown;
    const std::string sizes = bytesOf(qint64_le(40 + std::ssize(rest) + present)) + bytesOf(qint64_le(present)) +
                              bytesOf(qint64_le(frames)) + bytesOf(quint32_le(0));
    return HeaderRepair{streamed ? Fault::Streamed : Fault::Unclosed,
                        {"RF64" + unknown + "WAVEds64" + bytesOf(quint32_le(28)) + sizes + rest, data->body}};
}

/// The file's own header, with the length of `data` set to what is there.
template <class Length>
SoundFile::Header withTrueLength(const File& file, Chunk data) {
    const std::int64_t lengthAt = data.body - std::int64_t{sizeof(Length)};
    return {file.bytesAt(0, lengthAt) + bytesOf(Length(file.size() - data.body)), data.body};
}

std::optional<HeaderRepair> repairAiff(const File& file) {
    const std::optional<Chunk> data = findChunk<quint32_be>(file, 12, "SSND");
    if (!data || data->body > mostHeaderBytes || file.size() > std::numeric_limits<quint32>::max() ||
        !goesOn<quint32_be>(file, *data, 8))
        return std::nullopt;
    SoundFile::Header header = withTrueLength<quint32_be>(file, *data);
    header.bytes.replace(4, 4, bytesOf(quint32_be(file.size() - 8)));
    return HeaderRepair{data->length == 0 ? Fault::Streamed : Fault::Unclosed, std::move(header)};
}

std::optional<HeaderRepair> repairCaf(const File& file) {
    const std::optional<Chunk> data = findChunk<qint64_be>(file, 8, "data");
    if (!data || data->body > mostHeaderBytes)
        return std::nullopt;
    if (data->length == -1)
        return HeaderRepair{Fault::Streamed, withTrueLength<qint64_be>(file, *data)};
    if (data->length > file.size() - data->body) // libsndfile would refuse it
        return HeaderRepair{Fault::Truncated, withTrueLength<qint64_be>(file, *data)};
    if (goesOn<qint64_be>(file, *data, 4))
        return HeaderRepair{Fault::Unclosed, withTrueLength<qint64_be>(file, *data)};
    return std::nullopt;
}

} // namespace

std::optional<HeaderRepair> repairedHeader(const File& file) {
    const std::string container = file.bytesAt(0, 4);
    const std::string form = file.bytesAt(8, 4);
    if ((container == "RIFF" || container == "RF64") && form == "WAVE")
        return repairWav(file, container == "RF64");
    if (container == "FORM" && form.starts_with("AIF"))
        return repairAiff(file);
    return container == "caff" ? repairCaf(file) : std::nullopt;
}

bool isStreamedLength(std::int64_t bytes) {
    return (bytes >= 0x7F000000 && bytes <= 0x80000100) || (bytes >= 0xFFFF0000 && bytes <= 0xFFFFFFFF);
}

} // namespace spectrail
