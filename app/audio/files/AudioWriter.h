#pragma once

#include "app/audio/files/SoundFile.h"
#include "engine/base/Buffers.h"

#include <random>

namespace spectrail {

enum class Encoding { Pcm16, Pcm24, Float };

/// A container with an encoding that it can hold.
class AudioFormat {
public:
    /// The extension of `path` picks the container. Without `encoding` it takes `preferred`, or the best that the
    /// container has. Throws Error if the extension is unknown or the two do not go together.
    AudioFormat(const Path& path, std::optional<Encoding> encoding, Encoding preferred = Encoding::Float);

    /// Whether samples beyond full scale are clipped.
    bool clips() const { return bits_ != 0 || lossy_; }

private:
    friend class AudioWriter;

    int sndfileFormat_ = 0;
    int bits_ = 0; ///< 0 if it takes floats
    bool lossy_ = false;
};

/// Writes stereo. WAV grows into RF64 past 4 GB, and AIFF ends there. Integers are clipped and never wrapped, and 16
/// bits are dithered. Equal samples give equal bytes, but for Ogg's serial number.
class AudioWriter {
public:
    /// `file` must outlive the writer, and `path` is its name for messages. Throws Error.
    AudioWriter(const File& file, const Path& path, const AudioFormat& format, int sampleRate);

    /// Rewrites a WAV file's header with each write, so that it is valid even if the program is killed.
    void keepHeaderCurrent();

    /// These throw Error. The file then holds the whole frames that fitted.
    void write(ConstStereoView block);
    void close();

private:
    sf_count_t writeChunk(ConstStereoView chunk);
    int quantise(float sample);
    void check() const;

    const File& file_;
    Path path_;
    AudioFormat format_;
    SoundFile sound_;
    std::vector<float> floats_;
    std::vector<int> integers_;
    std::minstd_rand dither_;
};

} // namespace spectrail
