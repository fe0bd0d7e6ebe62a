#include "app/audio/files/AudioWriter.h"

#include "app/audio/files/Bitrate.h"
#include "app/audio/files/Chunks.h"
#include "app/audio/files/Pipes.h"
#include "app/audio/metadata/FlacBlocks.h"
#include "app/audio/metadata/SndfileMetadata.h"
#include "app/audio/metadata/Tags.h"
#include "app/audio/metadata/WavMetadata.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace spectrail {
namespace {

constexpr int framesPerWrite = 8192;    // one huge write crashes the Vorbis encoder
constexpr int mostVorbisRate = 200'000; // libsndfile would find out only at the first write

/// Its lengths have 32 bits, and one more write must fit.
constexpr std::int64_t mostAiffBytes = 0xFFFFFFFF - 2 * sizeof(float) * framesPerWrite;

struct Container {
    std::string_view extension;
    int format;
};

constexpr std::array containers{
    Container{".wav", SF_FORMAT_RAW | SF_ENDIAN_LITTLE},
    Container{".flac", SF_FORMAT_FLAC},
    Container{".aiff", SF_FORMAT_AIFF},
    Container{".aif", SF_FORMAT_AIFF},
    Container{".caf", SF_FORMAT_CAF},
    Container{".w64", SF_FORMAT_W64},
    Container{".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    Container{".opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
    Container{".mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
};

int containerOf(const Path& path) {
    const std::string extension = isPipe(path) ? ".wav" : foldedWord(path.extension().string());
    std::string known;
    for (const Container& container : containers) {
        if (container.extension == extension)
            return container.format;
        known += (known.empty() ? "" : ", ") + std::string(container.extension);
    }
    throw Error("The extension of " + inQuotes(path) + " names no format that Spectrail writes. Use one of " + known +
                ".");
}

/// The body of a WAV file's format chunk, for stereo.
std::string wavFormat(int integerBits, int sampleRate) {
    const int bits = integerBits == 0 ? 32 : integerBits;
    const int frameBytes = 2 * bits / 8;
    return bytesOf(integerBits == 0 ? 3 : 1, 2) + bytesOf(2, 2) + bytesOf(sampleRate, 4) +
           bytesOf(sampleRate * frameBytes, 4) + bytesOf(frameBytes, 2) + bytesOf(bits, 2) +
           (integerBits == 0 ? bytesOf(0, 2) : "");
}

} // namespace

AudioFormat::AudioFormat(const Path& path, std::optional<Encoding> encoding, Encoding preferred,
                         std::optional<int> bitrateKbps)
    : sndfileFormat_(containerOf(path)), lossy_(codec() != 0), bitrateKbps_(bitrateKbps) {
    if (lossy_) {
        if (encoding)
            throw Error(inQuotes(path) + " is a lossy format, which has no encoding to choose. Leave --encoding out.");
        if (bitrateKbps)
            checkBitrate(codec(), *bitrateKbps);
        return;
    }
    if (bitrateKbps)
        throw Error("--bitrate is for .mp3, .ogg and .opus, and " + inQuotes(path) + " is lossless. Leave it out.");
    if (sndfileFormat_ == SF_FORMAT_FLAC) {
        if (encoding == Encoding::Float)
            throw Error(inQuotes(path) + " is FLAC, which cannot hold float. Use pcm24, or write a .wav file.");
        if (preferred == Encoding::Float)
            preferred = Encoding::Pcm24;
    }
    constexpr std::array subtypes{SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_FLOAT};
    constexpr std::array bits{16, 24, 0};
    const auto chosen = static_cast<std::size_t>(encoding.value_or(preferred));
    sndfileFormat_ |= subtypes[chosen];
    bits_ = bits[chosen];
}

AudioWriter::AudioWriter(const File& file, const Path& path, const AudioFormat& format, int sampleRate,
                         const Metadata& metadata)
    : AudioWriter(&file, path, format, sampleRate, metadata) {}

AudioWriter::AudioWriter(const AudioFormat& format, int sampleRate, const Metadata& metadata)
    : AudioWriter(nullptr, "-", format, sampleRate, metadata) {}

AudioWriter::AudioWriter(const File* file, Path path, const AudioFormat& format, int sampleRate,
                         const Metadata& metadata)
    : file_(file), path_(std::move(path)), format_(format), sampleRate_(sampleRate),
      sound_(beginFile(metadata), SFM_WRITE,
             SF_INFO{.samplerate = sampleRate, .channels = 2, .format = format.sndfileFormat_}),
      floats_(std::size_t{2} * framesPerWrite), integers_(format.bits_ == 0 ? 0 : floats_.size()) {
    check(sound_.writeError());
    if (!sound_.isOpen() || (format.codec() == SF_FORMAT_VORBIS && sampleRate > mostVorbisRate))
        throw Error("Cannot write " + inQuotes(path_) + " at " + formatCount(sampleRate) + " Hz: " +
                    (sound_.isOpen() ? "Vorbis ends at 200 kHz." : sound_.refusal()) + " WAV and FLAC take any rate.");
    configure(metadata);
}

/// Writes the metadata that goes before the sound, and returns the place that is left for libsndfile.
SoundFile::Storage AudioWriter::beginFile(const Metadata& metadata) {
    std::string gap;
    std::int64_t gapAt = 0;
    switch (format_.container()) {
    case SF_FORMAT_RAW:
        wavChunks_ = wavChunksOf(metadata, sampleRate_, leftOut_);
        gap = wavHeader(wavFormat(format_.bits_, sampleRate_), wavChunks_,
                        file_ != nullptr ? std::optional(0) : std::nullopt);
        break;
    case SF_FORMAT_MPEG:
        gap = id3Tag(tagsAlone(metadata, false, leftOut_), leftOut_);
        break;
    case SF_FORMAT_FLAC:
        gap = flacPresetBlock(metadata.preset);
        gapAt = flacStreamInfoEnd;
        [[fallthrough]];
    case SF_FORMAT_OGG:
    case SF_FORMAT_AIFF:
        lateTags_ = tagsAlone(metadata, format_.container() == SF_FORMAT_AIFF, leftOut_);
    }
    gapBytes_ = std::ssize(gap);
    if (file_ == nullptr) {
        check(writeToStandardOutput(gap.data(), gapBytes_));
        return {.size = [] { return 0; },
                .writeAt = [](std::int64_t /*offset*/, const void* data,
                              std::int64_t bytes) { return writeToStandardOutput(data, bytes); }};
    }
    check(file_->writeAt(gapAt, gap.data(), gapBytes_));
    return SoundFile::Storage::of(*file_).withGap(gapAt, gapBytes_);
}

void AudioWriter::configure(const Metadata& metadata) {
    sf_command(sound_.handle(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE); // it holds the time of day
    if (format_.lossy_) {
        double level = compressionLevel(format_.codec(), format_.bitrateKbps_, sampleRate_);
        sf_command(sound_.handle(), SFC_SET_COMPRESSION_LEVEL, &level, sizeof level);
    }
    if (int constant = SF_BITRATE_MODE_CONSTANT; format_.container() == SF_FORMAT_MPEG)
        sf_command(sound_.handle(), SFC_SET_BITRATE_MODE, &constant, sizeof constant);
    if (format_.container() == SF_FORMAT_AIFF)
        setMarkers(sound_, metadata, leftOut_);
    if (format_.container() == SF_FORMAT_CAF || format_.container() == SF_FORMAT_W64)
        setStrings(sound_, tagsAlone(metadata, false, leftOut_), leftOut_);
}

void AudioWriter::keepHeaderCurrent() {
    keepsHeaderCurrent_ = true;
    if (!format_.lossy_ &&
        format_.container() != SF_FORMAT_FLAC) // those are streams already, and updating ruins Vorbis
        sf_command(sound_.handle(), SFC_SET_UPDATE_HEADER_AUTO, nullptr, SF_TRUE);
}

void AudioWriter::updateWavHeader() {
    if (format_.container() != SF_FORMAT_RAW || file_ == nullptr)
        return;
    const std::string header = wavHeader(wavFormat(format_.bits_, sampleRate_), wavChunks_, file_->size() - gapBytes_);
    check(file_->writeAt(0, header.data(), std::ssize(header)));
}

void AudioWriter::write(ConstStereoView block) {
    for (int at = 0; at < block.frames; at += framesPerWrite) {
        const ConstStereoView chunk = block.slice(at, std::min(framesPerWrite, block.frames - at));
        if (format_.container() == SF_FORMAT_AIFF && file_->size() > mostAiffBytes)
            throw Error(inQuotes(path_) + " has reached the 4 GB that AIFF can hold. WAV, FLAC and CAF have no limit.");
        const sf_count_t written = writeChunk(chunk);
        if (keepsHeaderCurrent_)
            updateWavHeader();
        check(sound_.writeError());
        if (written != chunk.frames)
            throw Error("Cannot write " + inQuotes(path_) + ": " + sf_strerror(sound_.handle()));
    }
}

sf_count_t AudioWriter::writeChunk(ConstStereoView chunk) {
    float* frame = floats_.data();
    for (int i = 0; i < chunk.frames; ++i, frame += 2) {
        frame[0] = chunk.left[i];
        frame[1] = chunk.right[i];
    }
    if (format_.bits_ != 0) {
        std::transform(floats_.data(), frame, integers_.begin(), [this](float sample) { return quantise(sample); });
        return sf_writef_int(sound_.handle(), integers_.data(), chunk.frames);
    }
    if (format_.lossy_)
        std::for_each(floats_.data(), frame, [](float& sample) { sample = std::clamp(sample, -1.0F, 1.0F); });
    return sf_writef_float(sound_.handle(), floats_.data(), chunk.frames);
}

/// To the top bits of an int, as libsndfile takes them.
int AudioWriter::quantise(float sample) {
    const double fullScale = 1 << (format_.bits_ - 1);
    double steps = sample * fullScale;
    if (format_.bits_ == 16) { // triangular dither, two steps wide
        const auto first = static_cast<double>(dither_());
        steps += (first - static_cast<double>(dither_())) / std::minstd_rand::max();
    }
    return static_cast<int>(std::lrint(std::clamp(steps, -fullScale, fullScale - 1))) * (1 << (32 - format_.bits_));
}

void AudioWriter::close() {
    sound_.close();
    updateWavHeader();
    check(sound_.writeError());
    if (!lateTags_.tags.empty() || !lateTags_.pictures.empty())
        check(addTags(*file_, lateTags_, leftOut_));
}

void AudioWriter::check(int problem) const {
    if (problem == EPIPE)
        throw PipeClosed();
    if (problem != 0)
        throw fileError("write", path_, problem);
}

} // namespace spectrail
