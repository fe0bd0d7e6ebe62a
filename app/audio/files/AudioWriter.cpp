#include "app/audio/files/AudioWriter.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <array>

namespace spectrail {
namespace {

constexpr int framesPerWrite = 8192; // one huge write crashes the Vorbis encoder

/// Its lengths have 32 bits, and one more write must fit.
constexpr std::int64_t mostAiffBytes = 0xFFFFFFFF - 2 * sizeof(float) * framesPerWrite;

struct Container {
    std::string_view extension;
    int format;
};

constexpr std::array containers{
    Container{".wav", SF_FORMAT_RF64},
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
    const std::string extension = foldedWord(path.extension().string());
    std::string known;
    for (const Container& container : containers) {
        if (container.extension == extension)
            return container.format;
        known += (known.empty() ? "" : ", ") + std::string(container.extension);
    }
    throw Error("The extension of " + inQuotes(path) + " names no format that Spectrail writes. Use one of " + known +
                ".");
}

} // namespace

AudioFormat::AudioFormat(const Path& path, std::optional<Encoding> encoding, Encoding preferred)
    : sndfileFormat_(containerOf(path)), lossy_((sndfileFormat_ & SF_FORMAT_SUBMASK) != 0) {
    if (lossy_) {
        if (encoding)
            throw Error(inQuotes(path) + " is a lossy format, which has no encoding to choose. Leave --encoding out.");
        return;
    }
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

AudioWriter::AudioWriter(const File& file, const Path& path, const AudioFormat& format, int sampleRate)
    : file_(file), path_(path), format_(format),
      sound_(file, SFM_WRITE, SF_INFO{.samplerate = sampleRate, .channels = 2, .format = format.sndfileFormat_}),
      floats_(std::size_t{2} * framesPerWrite), integers_(format.bits_ == 0 ? 0 : floats_.size()) {
    check();
    if (!sound_.isOpen())
        throw Error("Cannot write " + inQuotes(path) + " at " + formatCount(sampleRate) + " Hz: " + sound_.refusal() +
                    " WAV and FLAC take any rate.");
    if ((format.sndfileFormat_ & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64)
        sf_command(sound_.handle(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
    else // The peak chunk holds the time of day. RF64 has none, and this call would add it.
        sf_command(sound_.handle(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
}

void AudioWriter::keepHeaderCurrent() {
    const int container = format_.sndfileFormat_ & SF_FORMAT_TYPEMASK;
    if (!format_.lossy_ && container != SF_FORMAT_FLAC) // those are streams already, and updating ruins Vorbis
        sf_command(sound_.handle(), SFC_SET_UPDATE_HEADER_AUTO, nullptr, SF_TRUE);
}

void AudioWriter::write(ConstStereoView block) {
    for (int at = 0; at < block.frames; at += framesPerWrite) {
        const ConstStereoView chunk = block.slice(at, std::min(framesPerWrite, block.frames - at));
        if ((format_.sndfileFormat_ & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF && file_.size() > mostAiffBytes)
            throw Error(inQuotes(path_) + " has reached the 4 GB that AIFF can hold. WAV, FLAC and CAF have no limit.");
        const sf_count_t written = writeChunk(chunk);
        check();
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
    check();
}

void AudioWriter::check() const {
    if (sound_.writeError() != 0)
        throw fileError("write", path_, sound_.writeError());
}

} // namespace spectrail
