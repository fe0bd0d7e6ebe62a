#pragma once

#include "app/audio/files/AudioFormat.h"
#include "app/audio/files/Headers.h"
#include "app/audio/files/PackedMetadata.h"
#include "app/audio/files/SoundFile.h"
#include "engine/base/Buffers.h"

#include <cstdint>
#include <optional>
#include <random>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// WAV grows into RF64 past 4 GB, and AIFF ends there. Integers are clipped and never wrapped, and 16 bits are
/// dithered. Equal samples give equal bytes, but for Ogg's serial number.
class AudioWriter {
public:
    /// `file` must outlive the writer, and `path` is its name for messages. `layout` is as the format has arranged it.
    /// Throws Error.
    AudioWriter(const File& file, const Path& path, const AudioFormat& format, int sampleRate,
                const Metadata& metadata = {}, const Layout& layout = {});
    /// To standard output, as WAV of unknown length. Any call may throw PipeClosed.
    AudioWriter(const AudioFormat& format, int sampleRate, const Metadata& metadata, const Layout& layout = {});

    /// Rewrites the header with each write, so that the file is valid even if the program is killed.
    void enableHeaderUpdates();

    /// These throw Error. The file then holds the whole frames that fitted.
    void write(ConstStereoView block) { writePairs({&block, 1}); }
    void writePairs(std::span<const ConstStereoView> pairs);
    void close();

    /// The names of the metadata that the format has no place for.
    const std::set<std::string>& leftOut() const { return metadata_.leftOut; }

private:
    AudioWriter(const File* file, Path path, const AudioFormat& format, const PcmFormat& samples,
                const Metadata& metadata);

    SoundFile::Storage beginFile();
    std::int64_t gapAt() const;
    std::string gapBytes(std::optional<std::int64_t> frames) const;
    void configure();
    void updateGap();
    sf_count_t writeChunk(std::span<const ConstStereoView> pairs, int at, int frames);
    int quantise(float sample);
    void check(int problem) const;

    const File* file_; ///< null for standard output
    Path path_;
    AudioFormat format_;
    PcmFormat samples_;
    PackedMetadata metadata_;
    std::int64_t gapLength_ = 0; ///< of our bytes, among those that libsndfile writes
    Position frames_ = 0;
    bool updatesHeader_ = false;
    SoundFile sound_;
    std::vector<float> floats_;
    std::vector<int> integers_;
    std::minstd_rand dither_;
};

} // namespace spectrail
