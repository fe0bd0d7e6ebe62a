#include "app/audio/files/HeaderRepair.h"

#include "app/audio/files/Sniffing.h"
#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Containers.h"
#include "app/audio/metadata/Tags.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

using Fault = HeaderRepair::Fault;

constexpr std::int64_t mostHeaderBytes = 1 << 24;
constexpr std::int64_t mostSoundBytes = std::int64_t{1} << 60; // more says that the length is unknown

/// Less than this past the declared end is padding, and not sound.
constexpr std::int64_t leastLostBytes = 4096;

/// Programs round their mark to whole frames, and take the header off it or add it.
bool isNearMark(std::int64_t bytes, std::int64_t mark) {
    return bytes >= mark - 256 && bytes <= mark + 256;
}

/// The RMS of interleaved samples, and that of their steps from frame to frame.
struct Texture {
    Texture(std::span<const float> samples, std::size_t channels) {
        for (std::size_t i = channels; i < samples.size(); ++i) {
            level += std::pow(samples[i], 2);
            roughness += std::pow(samples[i] - samples[i - channels], 2);
        }
        level = std::sqrt(level / static_cast<double>(samples.size()));
        roughness = std::sqrt(roughness / static_cast<double>(samples.size()));
    }

    double level = 0;
    double roughness = 0;
};

/// A recorder that died between two updates of its header leaves the same lengths as a closed file that has had bytes
/// appended. Only the bytes can tell: more sound goes on much as it was, and is not text, constant or random bits.
bool soundGoesOn(const File& file, const Chunk& sound, const SoundFile::Header& whole) {
    constexpr sf_count_t comparedFrames = 1024;
    constexpr double randomBitsRoughness = 0.7; // they give sqrt(2/3)
    const std::string next = file.bytesAt(sound.end(), 512);
    const SoundFile opened(file, whole);
    if (!opened.isOpen() ||
        std::ranges::all_of(next, [](char c) { return (c >= ' ' && c <= '~') || std::isspace(c & 0xFF); }))
        return false;
    const auto seam =
        static_cast<sf_count_t>(static_cast<double>(opened.info().frames) * static_cast<double>(sound.length) /
                                static_cast<double>(file.size() - sound.body));
    const auto textureFrom = [&](sf_count_t frame, sf_count_t frames) {
        std::vector<float> samples(frames * opened.info().channels);
        sf_seek(opened.handle(), frame, SEEK_SET);
        samples.resize(sf_read_float(opened.handle(), samples.data(), std::ssize(samples)));
        return Texture(samples, opened.info().channels);
    };
    const Texture before = textureFrom(std::max<sf_count_t>(seam - comparedFrames, 0), std::min(seam, comparedFrames));
    const Texture after = textureFrom(seam + 2, comparedFrames); // the seam is known to a frame or two
    return after.level < 3 * before.level && after.roughness < std::min(3 * before.roughness, randomBitsRoughness) &&
           after.roughness > before.roughness / 10;
}

/// What the bytes are that follow the declared end of the sound, if the header does not account for them.
Fault faultPastEnd(const File& file, const ChunkList& list, const SoundFile::Header& whole, std::int64_t emptyLength) {
    const Chunk& sound = *list.sound();
    const bool empty = sound.length <= emptyLength;
    const auto isTag = [&](std::int64_t at) { return file.bytesAt(at, 3) == "ID3" || file.bytesAt(at, 4) == "APET"; };
    if (file.size() - sound.end() <= (empty ? 0 : leastLostBytes) ||
        (&sound != &list.chunks.back() && (&sound + 1)->length > 0) || isTag(sound.end()) ||
        isTag(sound.end() + sound.length % 2))
        return Fault::None;
    return empty || soundGoesOn(file, sound, whole) ? Fault::Unclosed : Fault::StrayBytes;
}

std::optional<HeaderRepair> repairWav(const File& file, const ChunkList& list) {
    const Chunk* format = list.find("fmt ");
    const Chunk& sound = *list.sound();
    if (format == nullptr || format->length > mostHeaderBytes)
        return std::nullopt;
    if (isVorbisInWav(file)) // a whole Ogg stream, which knows its own end
        return HeaderRepair{
            Fault::None,
            {"", sound.body, sound.length > 0 && sound.length < file.size() - sound.body ? sound.end() : 0}};
    const auto headerFor = [&](std::int64_t bytes) {
        return SoundFile::Header{wavHeader(file.bytesAt(format->body, format->length), {}, bytes), sound.body,
                                 sound.body + bytes};
    };
    const std::int64_t present = file.size() - sound.body;
    const SoundFile::Header whole = headerFor(present);
    const Chunk* sizes = list.find("ds64");
    if (sound.length < 0 || sound.length > mostSoundBytes ||
        (list.format == ChunkedFormat::Wav && sizes == nullptr && isStreamedLength(sound.length) &&
         &sound == &list.chunks.back()))
        return HeaderRepair{Fault::Streamed, whole};
    if (sound.length > present)
        return HeaderRepair{sound.length > present + 8 ? Fault::Truncated : Fault::None, whole};

    // A header that counts bytes past the sound was written after them.
    const std::int64_t riffBytes = numberIn(sizes == nullptr ? file.bytesAt(4, 4) : file.bytesAt(sizes->body, 8), 0, 8);
    const bool closed = sound.length > 0 && riffBytes >= sound.end() && riffBytes <= file.size() - 8;
    const Fault fault = closed ? Fault::None : faultPastEnd(file, list, whole, 0);
    return HeaderRepair{fault, fault == Fault::Unclosed ? whole : headerFor(sound.length)};
}

/// The file's own header, with the length of the sound set to what is there.
SoundFile::Header withTrueLength(const File& file, const Chunk& sound, int lengthBytes) {
    return {file.bytesAt(0, sound.body - lengthBytes) + bigBytesOf(file.size() - sound.body, lengthBytes), sound.body};
}

/// Reports a chunk that runs past the end of the file. libsndfile reads what is there, but gives no error.
std::optional<HeaderRepair> truncationOf(const File& file, const Chunk& chunk) {
    constexpr std::int64_t soxAiffLength = 0x7F000000; // what SoX writes to a pipe
    if (chunk.end() <= file.size() + 8 || isStreamedLength(chunk.length) || isNearMark(chunk.length, soxAiffLength))
        return std::nullopt;
    return HeaderRepair{Fault::Truncated, {}};
}

/// For the forms that libsndfile reads and listChunks does not: big-endian WAV, and WAV or AIFF after an ID3 tag. That
/// tag is hidden, since libsndfile would drop as many bytes from the end of the sound as the tag has.
std::optional<HeaderRepair> repairRareForm(const File& file) {
    const std::int64_t start = std::ssize(leadingId3Tag(file));
    const std::string form = file.bytesAt(start, 4);
    if (form != "RIFF" && form != "RIFX" && form != "FORM")
        return std::nullopt;
    const ByteOrder order = form == "RIFF" ? ByteOrder::Little : ByteOrder::Big;
    for (std::int64_t at = start + 12; at < start + mostHeaderBytes && isChunkId(file.bytesAt(at, 4));) {
        const Chunk chunk{file.bytesAt(at, 4), at + 8, numberIn(file.bytesAt(at + 4, 4), 0, 4, order)};
        if (chunk.id == "data" || chunk.id == "SSND")
            return HeaderRepair{truncationOf(file, chunk) ? Fault::Truncated : Fault::None, {"", start}};
        at = chunk.end() + chunk.length % 2;
    }
    return std::nullopt;
}

std::optional<HeaderRepair> repairAiff(const File& file, const ChunkList& list) {
    const Chunk& sound = *list.sound();
    if (std::optional<HeaderRepair> truncated = truncationOf(file, sound))
        return truncated;
    if (sound.body > mostHeaderBytes || file.size() > 0xFFFFFFFF || sound.end() > file.size())
        return std::nullopt;
    SoundFile::Header whole = withTrueLength(file, sound, 4);
    whole.bytes.replace(4, 4, bigBytesOf(file.size() - 8, 4));
    const Fault fault = faultPastEnd(file, list, whole, 8);
    if (fault != Fault::Unclosed)
        return HeaderRepair{fault, {}};
    return HeaderRepair{sound.length == 0 ? Fault::Streamed : fault, std::move(whole)};
}

std::optional<HeaderRepair> repairCaf(const File& file, const ChunkList& list) {
    const Chunk& sound = *list.sound();
    if (sound.body > mostHeaderBytes || sound.length < -1)
        return std::nullopt;
    const SoundFile::Header whole = withTrueLength(file, sound, 8);
    if (sound.length == -1)
        return HeaderRepair{Fault::Streamed, whole};
    if (sound.length > file.size() - sound.body) // libsndfile would refuse it
        return HeaderRepair{Fault::Truncated, whole};
    const Fault fault = faultPastEnd(file, list, whole, 4);
    return HeaderRepair{fault, fault == Fault::Unclosed ? whole : SoundFile::Header{}};
}

std::optional<SoundFile::Header> bareAiffHeader(const File& file, const ChunkList& list) {
    const Chunk* format = list.find("COMM");
    const Chunk* sound = list.sound();
    if (format == nullptr || sound == nullptr || format->length > mostHeaderBytes)
        return std::nullopt;
    const std::int64_t bytes = std::min(sound->length, file.size() - sound->body);
    const std::string form = file.bytesAt(8, 4) + file.bytesAt(format->body - 8, 8 + (format->length + 1) / 2 * 2) +
                             "SSND" + bigBytesOf(bytes, 4);
    return SoundFile::Header{"FORM" + bigBytesOf(std::ssize(form) + bytes, 4) + form, sound->body, sound->body + bytes};
}

/// The stream's own block, marked as the last, and then the frame with the number 0.
std::optional<SoundFile::Header> bareFlacHeader(const File& file) {
    constexpr std::string_view frameSync = "\xFF\xF8";
    const std::string bytes = file.bytesAt(0, std::min(file.size(), 2 * mostHeaderBytes));
    for (std::size_t at = bytes.find(frameSync, flacStreamInfoEnd); at != std::string::npos;
         at = bytes.find(frameSync, at + 1))
        if (at + 4 < bytes.size() && bytes[at + 4] == 0)
            return SoundFile::Header{"fLaC\x80" + bytes.substr(5, flacStreamInfoEnd - 5),
                                     static_cast<std::int64_t>(at)};
    return std::nullopt;
}

/// Only after a tag or zeros, or at once: the frames in a video are not all of its sound.
std::optional<SoundFile::Header> bareMpegHeader(const File& file) {
    constexpr std::int64_t longestFrame = 2048;
    const std::optional<std::int64_t> first = findMpegFrames(file, 0);
    if (!first || !(*first < longestFrame || file.bytesAt(0, 3) == "ID3" || file.bytesAt(0, 8) == std::string(8, '\0')))
        return std::nullopt;
    return SoundFile::Header{"", *first, findApeTag(file).value_or(0)};
}

} // namespace

std::optional<HeaderRepair> repairedHeader(const File& file) {
    const std::optional<ChunkList> list = listChunks(file);
    if (!list) {
        if (std::optional<HeaderRepair> repair = repairRareForm(file))
            return repair;
        const std::optional<std::int64_t> tag = findApeTag(file); // the MP3 decoder would count it as sound
        return tag ? std::optional(HeaderRepair{Fault::None, {"", 0, *tag}}) : std::nullopt;
    }
    if (list->sound() == nullptr)
        return std::nullopt;
    if (list->format == ChunkedFormat::Wav || list->format == ChunkedFormat::W64)
        return repairWav(file, *list);
    return list->format == ChunkedFormat::Aiff ? repairAiff(file, *list) : repairCaf(file, *list);
}

std::optional<HeaderRepair> headerPastDamage(const File& file) {
    std::optional<SoundFile::Header> header;
    if (const std::optional<ChunkList> list = listChunks(file))
        header = list->format == ChunkedFormat::Aiff ? bareAiffHeader(file, *list) : std::nullopt;
    else if (file.bytesAt(0, 4) == "fLaC")
        header = bareFlacHeader(file);
    else if (foreignFormatName(file).empty())
        header = bareMpegHeader(file);
    return header ? std::optional(HeaderRepair{Fault::None, *header}) : std::nullopt;
}

bool isStreamedLength(std::int64_t bytes) {
    // GStreamer's, SoX's, arecord's and ffmpeg's.
    constexpr std::array<std::int64_t, 4> marks{0x7FFF0000, 0x7FFFF000, 0x80000000, 0xFFFFFFFF};
    return std::ranges::any_of(marks, [&](std::int64_t mark) { return isNearMark(bytes, mark); });
}

} // namespace spectrail
