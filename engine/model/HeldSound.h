#pragma once

#include "engine/base/Buffers.h"

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace spectrail {

/// The envelopes of a voice at the hop in which it froze with its gate closed. It never changes, so copies share it.
class HeldSound {
public:
    /// A bin's level is one byte. 255 is the peak, each step below is `stepDb` less, and 0 is silence.
    static constexpr double stepDb = 0.4;
    using Levels = std::vector<std::uint8_t>;

    struct Spectrum {
        int size = 0;
        int sampleRate = 0;
        float peak = 0;               ///< the largest envelope, as it meets the carrier
        std::array<Levels, 2> levels; ///< by channel, from bin 0 on; the bins after them are silent
    };

    /// None.
    HeldSound() = default;
    /// Throws an Error that names what is out of range.
    explicit HeldSound(Spectrum spectrum);

    /// `envelopes` have a value for each bin, and meet the carrier with `gain`. None if they could not be heard.
    static HeldSound of(ConstStereoView envelopes, int sampleRate, float gain);

    /// The envelopes that sound the same, and as loud, in a tail of that size, rate and gain.
    StereoBuffer envelopesFor(int size, int sampleRate, float gain) const;

    explicit operator bool() const { return spectrum_ != nullptr; }
    const Spectrum& spectrum() const { return *spectrum_; }
    /// Of all of the spectrum, and 0 for none. Preset files store it.
    std::uint64_t checksum() const { return checksum_; }

    bool operator==(const HeldSound& other) const { return checksum_ == other.checksum_; }

private:
    std::shared_ptr<const Spectrum> spectrum_;
    std::uint64_t checksum_ = 0;
};

} // namespace spectrail
