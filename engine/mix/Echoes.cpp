#include "engine/mix/Echoes.h"

#include "engine/base/Units.h"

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

void append(Echoes& echoes, int delayFrames, double left, double right) {
    echoes.delayFrames[echoes.count] = delayFrames;
    echoes.gains[0][echoes.count] = static_cast<float>(left);
    echoes.gains[1][echoes.count] = static_cast<float>(right);
    ++echoes.count;
}

/// Moorer, "About This Reverberation Business" (1979), table 3.
Echoes bostonEchoes(int sampleRate) {
    constexpr std::array delaysMs{4.3,  21.5, 22.5, 26.8, 27.0, 29.8, 45.8, 48.5, 57.2,
                                  58.7, 59.5, 61.2, 70.7, 70.8, 72.6, 74.1, 75.3, 79.7};
    constexpr std::array gains{0.841, 0.504, 0.491, 0.379, 0.380, 0.346, 0.289, 0.272, 0.192,
                               0.193, 0.217, 0.181, 0.180, 0.181, 0.176, 0.142, 0.167, 0.134};
    Echoes echoes;
    for (std::size_t tap = 0; tap < gains.size(); ++tap)
        append(echoes, msToFrames(delaysMs[tap], sampleRate), gains[tap], gains[tap]);
    return echoes;
}

Echoes randomEchoes(const VoiceParameters& voice, int sampleRate) {
    const int hop = voice.hopSamples();
    const double spanMs = std::min(std::max(voice.tailDelayMs, framesToMs(hop, sampleRate)), maxEchoDelayMs);
    const int last =
        std::min(std::max(msToFrames(voice.tailDelayMs, sampleRate), hop), msToFrames(maxEchoDelayMs, sampleRate));
    const int first = std::min(msToFrames(voice.preDelayMs, sampleRate), last);
    const double firstShare = static_cast<double>(first) / last;
    const double emptyVolume = firstShare * firstShare * firstShare;

    Lcg48 random(static_cast<std::uint64_t>(voice.preDelayMs));
    random.draw();
    Echoes echoes;
    for (int tap = 0; tap < voice.echoes; ++tap) {
        // Image sources fill space evenly, so their density in time is quadratic.
        const double share = tap == 0 ? firstShare : std::cbrt(emptyVolume + (1 - emptyVolume) * random.draw());
        const double pan = 0.5 + std::min(voice.width, 1.0) * (random.draw() - 0.5);
        const double gain = std::pow(10.0, -3 * share * spanMs / (voice.erDecayScale * voice.decayMs));
        append(echoes, tap == 0 ? first : static_cast<int>(share * last), gain * std::sqrt(1 - pan),
               gain * std::sqrt(pan));
    }
    return echoes;
}

} // namespace

Echoes designEchoes(const VoiceParameters& voice, int sampleRate) {
    return voice.erPattern == EchoPattern::Boston ? bostonEchoes(sampleRate) : randomEchoes(voice, sampleRate);
}

} // namespace spectrail
