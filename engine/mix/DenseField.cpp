#include "engine/mix/DenseField.h"

#include "engine/base/Scramble.h"
#include "engine/base/Units.h"
#include "engine/mix/Diffuser.h"
#include "engine/tail/VoiceDesign.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace spectrail {

DenseField::DenseField(const VoiceParameters& voice, int delayFrames, int sampleRate)
    : voice_(voice), delayFrames_(delayFrames), sampleRate_(sampleRate),
      firstFrame_(msToFrames(voice.preDelayMs, sampleRate)) {
    constexpr double firstTapsApartMs = 0.1;
    std::uint64_t random = scramble(scramble(voice.seed) + voice.placement.number);
    for (const int side : {0, 1})
        for (int slot = 0; slot < slotCount; ++slot) {
            random = scramble(random);
            // Taps at even distances would ring at that period.
            const double jitter = std::ldexp(static_cast<double>(random >> 32U), -33) - 0.25;
            const int order = 2 * voice.placement.number + side;
            const double delay = slot == 0 ? firstFrame_ + order * std::max(1, msToFrames(firstTapsApartMs, sampleRate))
                                           : slotStart(slot + jitter);
            // The very first taps of layered voices fall together, and must not cancel.
            const float sign = (random & 1U) != 0 || slot + order == 0 ? 1 : -1;
            Echoes& echoes = signs_[2 * side + (slot + side) % 2];
            echoes.delayFrames[slot / 2] = static_cast<int>(delay);
            echoes.gains[0][slot / 2] = sign;
            echoes.gains[1][slot / 2] = side == 0 ? sign : -sign;
        }
}

double DenseField::slotStart(double slot) const {
    const double share = slot / slotCount;
    return firstFrame_ + longestMs / 1000 * sampleRate_ * share * (0.57 + 0.43 * share);
}

int DenseField::lastFrame() const {
    const int latestPeak = delayFrames_ + voice_.windowSamples() + voice_.hopSamples();
    return std::min(latestPeak, static_cast<int>(slotStart(slotCount))) + Diffuser::lengthAt(sampleRate_);
}

TailOnset DenseField::onset(const Values& values) const {
    constexpr double middleHz = 1000;
    const double decayMs =
        values.decayMs * tiltFactor(values.tilt, middleHz) * curveFactor(voice_.decayCurve, middleHz);
    return {voice_, delayFrames_, values.attackMs / 1000 * sampleRate_, decayMs / 1000 * sampleRate_};
}

DenseField::Taps DenseField::taps(const Values& values) const {
    const TailOnset tail = onset(values);
    const double length = Diffuser::lengthAt(sampleRate_);
    const double carrierPower = (voice_.carrier == Carrier::Complex ? 2.0 : 1.0) / 3;
    const std::array<double, 2> shares = midAndSide(voice_, values.width);
    Taps taps;
    for (int slot = 0; slot < slotCount && slotStart(slot) + length / 2 < tail.peakFrame(); ++slot) {
        // The first one has no earlier ones to overlap with.
        const double frames =
            slot == 0 ? (slotStart(1) - firstFrame_ + length) / 2 : slotStart(slot + 0.5) - slotStart(slot - 0.5);
        const double gain = std::sqrt(carrierPower * tail.lackAt(slotStart(slot) + length / 2) * frames / length);
        for (const int side : {0, 1}) {
            if (shares[side] == 0)
                continue;
            const int set = 2 * side + (slot + side) % 2;
            const int tap = taps[set].count++;
            taps[set].delayFrames[tap] = signs_[set].delayFrames[tap];
            for (const int channel : {0, 1})
                taps[set].gains[channel][tap] = signs_[set].gains[channel][tap] *
                                                static_cast<float>(gain * shares[side]) * values.panGains[channel];
        }
    }
    return taps;
}

} // namespace spectrail
