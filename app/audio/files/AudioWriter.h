#pragma once

#include "app/audio/files/SoundFile.h"
#include "app/audio/metadata/Metadata.h"
#include "engine/base/Buffers.h"

#include <cstdint>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace spectrail {

enum class Encoding { Pcm16, Pcm24, Float };

/// A container with an encoding that it can hold.
class AudioFormat {
public:
    /// The extension of `path` picks the container, and "-" is WAV. Without `encoding` it takes `preferred`, or the
    /// best that the container has. Throws Error if the extension is unknown or the choices do not go together.
    AudioFormat(const Path& path, std::optional<Encoding> encoding, Encoding preferred = Encoding::Float,
                std::optional<int> bitrateKbps = {});

    bool isLossy() const { return lossy_; }

    /// Whether samples beyond full scale are clipped.
    bool clips() const { return bits_ != 0 || lossy_; }

private:
    friend class AudioWriter;

    int container() const { return sndfileFormat_ & SF_FORMAT_TYPEMASK; }
    int codec() const { return sndfileFormat_ & SF_FORMAT_SUBMASK; }

    int sndfileFormat_ = 0;
    int bits_ = 0; ///< 0 if it takes floats
    bool lossy_ = false;
    std::optional<int> bitrateKbps_;
};

/// Writes stereo. WAV grows into RF64 past 4 GB, and AIFF ends there. Integers are clipped and never wrapped, and 16
/// bits are dithered. Equal samples give equal bytes, but for Ogg's serial number.
///
/// The header of a WAV file is our own, since libsndfile writes no labels or regions, and no WAV to a pipe.
class AudioWriter {
public:
    /// `file` must outlive the writer, and `path` is its name for messages. Throws Error.
    AudioWriter(const File& file, const Path& path, const AudioFormat& format, int sampleRate,
                const Metadata& metadata = {});

    /// To standard output, as WAV of unknown length. Any call may throw PipeClosed.
    AudioWriter(const AudioFormat& format, int sampleRate, const Metadata& metadata);

    /// Rewrites a WAV file's header with each write, so that it is valid even if the program is killed.
    void keepHeaderCurrent();

    /// These throw Error. The file then holds the whole frames that fitted.
    void write(ConstStereoView block);
    void close();

    /// The names of the metadata that the format has no place for.
    const std::set<std::string>& leftOut() const { return leftOut_; }

private:
    AudioWriter(const File* file, Path path, const AudioFormat& format, int sampleRate, const Metadata& metadata);

    SoundFile::Storage beginFile(const Metadata& metadata);
    void configure(const Metadata& metadata);
    void updateWavHeader();
    sf_count_t writeChunk(ConstStereoView chunk);
    int quantise(float sample);
    void check(int problem) const;

    const File* file_; ///< null for standard output
    Path path_;
    AudioFormat format_;
    int sampleRate_;
    std::string wavChunks_;
    std::int64_t gapBytes_ = 0; ///< of ours, among those that libsndfile writes
    Metadata lateTags_;         ///< for TagLib to add to the closed file
    std::set<std::string> leftOut_;
    bool keepsHeaderCurrent_ = false;
    SoundFile sound_;
    std::vector<float> floats_;
    std::vector<int> integers_;
    std::minstd_rand dither_;
};

} // namespace spectrail
