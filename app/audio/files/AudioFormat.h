#pragma once

#include "app/audio/channels/Layout.h"
#include "app/system/Files.h"

#include <array>
#include <optional>

namespace spectrail {

enum class Encoding { Pcm16, Pcm24, Float };

/// MP3's bit rates from 32 kHz up, and below that.
inline constexpr std::array mpeg1Kbps{32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320};
inline constexpr std::array mpeg2Kbps{8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160};

/// A container with an encoding that it can hold.
class AudioFormat {
public:
    enum class Container { Wav, Flac, Aiff, Caf, W64, Vorbis, Opus, Mp3 };

    /// The extension of `path` picks the container, and "-" is WAV. Without `encoding` it takes `preferred`, or the
    /// best that the container has. Throws Error if the extension is unknown or the choices do not go together.
    AudioFormat(const Path& path, std::optional<Encoding> encoding, Encoding preferred = Encoding::Float,
                std::optional<int> bitrateKbps = {});

    bool isLossy() const { return container_ >= Container::Vorbis; }
    /// Whether samples beyond full scale are clipped.
    bool clips() const { return bits_ != 0 || isLossy(); }

    Container container() const { return container_; }
    /// Returns 0 if the samples are floats.
    int integerBits() const { return bits_; }

    /// For SFC_SET_COMPRESSION_LEVEL, since libsndfile takes a lossy format's bit rate only in that form. If no rate
    /// was chosen, it uses one that is fit for delivery. Throws an Error that gives the range if the codec has no such
    /// rate.
    double compressionLevel(int sampleRate, int channels) const;
    /// For SF_INFO. It is raw samples where the header is ours.
    int sndfileFormat() const;

    /// Whether Spectrail writes the header, and libsndfile only the samples.
    bool hasOwnHeader() const {
        return container_ == Container::Wav || container_ == Container::Aiff || container_ == Container::Caf;
    }

    bool supportsPreset() const { return container_ == Container::Wav || container_ == Container::Flac; }
    bool supportsTags() const { return container_ != Container::W64; }

    /// Returns `layout` in the format's channel order. Throws an Error that names both if the format cannot describe
    /// that layout.
    Layout arranged(const Layout& layout) const;

private:
    Container container_;
    int bits_ = 0;
    std::optional<int> bitrateKbps_;
};

} // namespace spectrail
