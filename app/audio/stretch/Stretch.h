#pragma once

#include "engine/model/Parameter.h"
#include "engine/model/Preset.h"

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace spectrail {

/// How a source is slowed down. docs/algorithm.md has the maths.
struct Stretch {
    static constexpr double mostFactor = 10'000;
    /// The longest that a stretched render may be.
    static constexpr double mostSeconds = 24 * 3600;
    /// The infinite factor, at which one moment of the source is sustained.
    static constexpr double still = std::numeric_limits<double>::infinity();
    /// The sample rate to which the size and the window refer.
    static constexpr int referenceRate = 48'000;
    /// The parameters that a stretch shares with a voice.
    static constexpr std::array<std::string_view, 5> keys{"size", "window", "purity", "width", "pitch"};

    double factor = 1; ///< at 1 the source is untouched
    VoiceParameters voice = {.size = 131'072, .window = 8192};

    bool acts() const { return factor > 1; }
    bool isStill() const { return factor == still; }

    /// The range of one of `keys`. These throw an Error for any other key, or for a value out of range.
    static const Parameter& rangeOf(std::string_view key);
    double value(std::string_view key) const;
    void set(std::string_view key, double value);
    /// Sets one parameter from the text "key=value".
    void assign(std::string_view assignment);
    /// One "key=value" for each key.
    std::vector<std::string> assignments() const;

    /// `voice` with the hop that a stretch has, at that rate.
    Voice voiceAt(int sampleRate) const;

    bool operator==(const Stretch&) const = default;
};

/// The seed of the stretch's noise. It changes with the preset's seeds, as by --seed or in a batch's variations, and
/// never equals the seed of a voice.
std::int64_t stretchSeedFor(const Preset& preset);

} // namespace spectrail
