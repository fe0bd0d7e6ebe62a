#include "engine/mix/Echoes.h"

#include "engine/base/Scramble.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>

namespace spectrail {
namespace {

/// The 48-bit linear congruential generator of drand48, read from its upper 32 bits.
class Lcg48 {
public:
    explicit Lcg48(std::uint64_t state) : state_(state) {}

    double draw() {
        state_ = (0x5DEECE66DULL * state_ + 11) & ((1ULL << 48U) - 1);
        return std::ldexp(static_cast<double>(state_ >> 16U), -32);
    }

private:
    std::uint64_t state_;
};

void append(EchoTaps& taps, int delayFrames, double gain, double fallMs, double pan) {
    taps.delayFrames[taps.count] = delayFrames;
    taps.gains[taps.count] = static_cast<float>(gain);
    taps.fallsMs[taps.count] = static_cast<float>(fallMs);
    taps.pans[taps.count] = static_cast<float>(pan);
    ++taps.count;
}

/// Moorer, "About This Reverberation Business" (1979), table 3.
EchoTaps bostonTaps(int sampleRate) {
    constexpr std::array delaysMs{4.3,  21.5, 22.5, 26.8, 27.0, 29.8, 45.8, 48.5, 57.2,
                                  58.7, 59.5, 61.2, 70.7, 70.8, 72.6, 74.1, 75.3, 79.7};
    constexpr std::array gains{0.841, 0.504, 0.491, 0.379, 0.380, 0.346, 0.289, 0.272, 0.192,
                               0.193, 0.217, 0.181, 0.180, 0.181, 0.176, 0.142, 0.167, 0.134};
    EchoTaps taps;
    for (std::size_t tap = 0; tap < gains.size(); ++tap)
        append(taps, msToFrames(delaysMs[tap], sampleRate), gains[tap] * std::numbers::sqrt2, 0,
               0); // whole on each side
    return taps;
}

EchoTaps randomTaps(const VoiceParameters& voice, int sampleRate) {
    const int hop = voice.hopSamples();
    const double spanMs = std::min(std::max(voice.tailDelayMs, framesToMs(hop, sampleRate)), maxEchoDelayMs);
    const int last = std::min(voice.tailDelayFrames(sampleRate), msToFrames(maxEchoDelayMs, sampleRate));
    const int first = std::min(msToFrames(voice.preDelayMs, sampleRate), last);
    const double firstShare = static_cast<double>(first) / last;
    const double emptyVolume = firstShare * firstShare * firstShare;

    Lcg48 random(static_cast<std::uint64_t>(voice.preDelayMs));
    random.draw();
    EchoTaps taps;
    for (int tap = 0; tap < voice.echoes; ++tap) {
        // Image sources fill space evenly, so their density in time is quadratic.
        const double share = tap == 0 ? firstShare : std::cbrt(emptyVolume + (1 - emptyVolume) * random.draw());
        const double fallMs = sixtyDecibels * share * spanMs / voice.erDecayScale;
        append(taps, tap == 0 ? first : static_cast<int>(share * last), 1, fallMs, random.draw() - 0.5);
    }
    return taps;
}

/// The gains stay, so that every place is as loud. No echo comes before the first of the front pair.
void place(EchoTaps& taps, const Placement& placement, int sampleRate) {
    constexpr double leastSpreadMs = 6;
    const auto [first, last] = std::ranges::minmax(std::span(taps.delayFrames).first(taps.count));
    const double spread =
        placement.number == 0 ? 0 : std::max((last - first) / 5, msToFrames(leastSpreadMs, sampleRate));
    const int latest = msToFrames(maxEchoDelayMs, sampleRate);
    Lcg48 random(scramble(placement.number));
    for (int tap = 0; tap < taps.count; ++tap) {
        const int moved =
            first + static_cast<int>(std::abs(taps.delayFrames[tap] - first + spread * (2 * random.draw() - 1)));
        taps.delayFrames[tap] = latest - std::abs(latest - moved);
        if (placement.middle)
            taps.pans[tap] = 0;
        else if (placement.number % 2 == 1)
            taps.pans[tap] = -taps.pans[tap];
    }
}

} // namespace

Echoes Echoes::scaled(std::array<float, 2> factors) const {
    Echoes result = *this;
    for (const int channel : {0, 1})
        for (float& gain : result.gains[channel])
            gain *= factors[channel];
    return result;
}

Echoes EchoTaps::echoes(double decayMs, double width) const {
    const auto perMs = static_cast<float>(-1 / decayMs);
    const auto spread = static_cast<float>(std::min(width, 1.0));
    Echoes result{count, delayFrames};
    for (int tap = 0; tap < count; ++tap) {
        const float gain = gains[tap] * std::exp(fallsMs[tap] * perMs);
        result.gains[0][tap] = gain * std::sqrt(0.5F - spread * pans[tap]);
        result.gains[1][tap] = gain * std::sqrt(0.5F + spread * pans[tap]);
    }
    return result;
}

EchoTaps designTaps(const VoiceParameters& voice, int sampleRate) {
    if (voice.erPattern == EchoPattern::Dense)
        return {};
    EchoTaps taps = voice.erPattern == EchoPattern::Boston ? bostonTaps(sampleRate) : randomTaps(voice, sampleRate);
    if (taps.count > 0)
        place(taps, voice.placement, sampleRate);
    return taps;
}

Echoes designEchoes(const VoiceParameters& voice, int sampleRate) {
    return designTaps(voice, sampleRate).echoes(voice.decayMs, voice.width);
}

} // namespace spectrail
