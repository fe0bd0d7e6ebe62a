#include "app/audio/live/InputBuffer.h"

#include "tests/support/Checks.h"
#include "tests/support/HeapWatch.h"
#include "tests/support/Signals.h"

#include <QObject>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace spectrail::test {

class InputBufferTest : public QObject {
    Q_OBJECT

    /// Two devices on simulated clocks. The input has a tone on the left, and on the right a slow saw that tells the
    /// time at which each frame was captured.
    struct Cards {
        static constexpr double sawSeconds = 8;

        InputBuffer::Side input;
        InputBuffer::Side output;
        double inputPpm = 0;
        double toneHz = 440;
        InputBuffer buffer{input, output};
        StereoBuffer captured{input.blockFrames};
        Position written = 0;
        Position read = 0;
        std::minstd_rand jitter{1};
        int xruns = 0;
        double leastDelayMs = HUGE_VAL;
        double mostDelayMs = 0;

        double inputHz() const { return input.sampleRate * (1 + inputPpm * 1e-6); }
        double now() const { return static_cast<double>(read) / output.sampleRate; }

        /// Each block arrives up to 2 ms after its last frame.
        void capture() {
            const double until = now() - static_cast<double>(jitter() % 2000) * 1e-6;
            const StereoView block = captured.view();
            while (static_cast<double>(written + block.frames) / inputHz() <= until) {
                const double hz = inputHz();
                for (int i = 0; i < block.frames; ++i) {
                    const double seconds = static_cast<double>(written++) / hz;
                    block.left[i] = static_cast<float>(0.5 * std::sin(2 * std::numbers::pi * toneHz * seconds));
                    block.right[i] = static_cast<float>(std::fmod(seconds, sawSeconds));
                }
                buffer.write(block);
            }
        }

        /// Returns the tone as it came out, on both sides.
        StereoBuffer run(double seconds) {
            leastDelayMs = HUGE_VAL;
            mostDelayMs = 0;
            StereoBuffer played(static_cast<int>(seconds * output.sampleRate) / output.blockFrames *
                                output.blockFrames);
            for (int at = 0; at < played.frames(); at += output.blockFrames, read += output.blockFrames) {
                capture();
                const StereoView block = played.view().slice(at, output.blockFrames);
                xruns += buffer.read(block) ? 0 : 1;
                if (const double phase = std::fmod(now(), sawSeconds); phase > 0.7) { // clear of the saw's edge
                    leastDelayMs = std::min(leastDelayMs, 1000 * (phase - block.right[0]));
                    mostDelayMs = std::max(mostDelayMs, 1000 * (phase - block.right[0]));
                }
                std::copy_n(block.left, block.frames, block.right);
            }
            return played;
        }
    };

    /// A sine obeys x[n-1] + x[n+1] = 2 cos(w) x[n]. A lost or doubled frame breaks that by its step, which is about w.
    static double worstKink(ConstStereoView tone, double hz, int sampleRate) {
        const double twiceCosine = 2 * std::cos(2 * std::numbers::pi * hz / sampleRate);
        double worst = 0;
        for (int i = 2; i < tone.frames; ++i)
            if (const double kink = std::abs(tone.left[i - 2] + tone.left[i] - twiceCosine * tone.left[i - 1]);
                kink > worst)
                worst = kink;
        return worst;
    }

private slots:
    /// At 8 kHz, with blocks as long as 256 frames are at 48 kHz. Ten minutes let the clocks part by 120 ms.
    void driftingClocksGiveNoClickAndABoundedDelay() {
        for (const double ppm : {200, -200}) {
            Cards cards{{8000, 43}, {8000, 43}, ppm, 100};
            cards.run(1);
            const StereoBuffer tone = cards.run(600);
            VERIFY_BELOW(worstKink(tone.view(), 100, 8000), 1e-4); // a slip gives up to 0.04
            VERIFY_NEAR(levelDb(tone.view().from(tone.frames() - 8000)), -9.03, 0.02);
            VERIFY_BETWEEN(cards.leastDelayMs, 10, 30);
            VERIFY_BETWEEN(cards.mostDelayMs, 10, 35);
            QCOMPARE(cards.xruns, 0);
        }
    }

    void unequalRatesKeepThePitchAndTheLevel() {
        for (const int inputRate : {16'000, 44'100, 96'000}) {
            Cards cards{{inputRate, inputRate / 200}, {rate, 256}, 0, 3000};
            cards.run(1);
            const StereoBuffer tone = cards.run(1);
            VERIFY_ABOVE(PowerSpectrum(tone.view()).shareBetween(2970, 3030), 1 - 1e-7);
            VERIFY_NEAR(levelDb(tone.view()), -9.03, 0.02);
            VERIFY_BETWEEN(cards.mostDelayMs, 10, 30);
        }
    }

    void whatTheOutputCannotCarryIsFilteredOut() {
        Cards cards{{96'000, 512}, {rate, 256}, 0, 36'000};
        cards.run(0.5);
        VERIFY_BETWEEN(levelDb(cards.run(0.3).view()), -200, -95);
    }

    void equalClocksPassBitForBitWithoutTheHeap() {
        InputBuffer buffer({rate, 480}, {rate, 480});
        const StereoBuffer input = noiseBurst(8 * rate, 8 * rate);
        StereoBuffer output(input.frames());
        QCOMPARE(heapCallsDuring([&] {
                     for (int at = 0; at < 4 * rate; at += 480) {
                         buffer.write(input.view().slice(at, 480));
                         buffer.read(output.view().slice(at, 480));
                     }
                 }),
                 0);
        const float* last = output.view().left + 3 * rate;
        const float* source = std::search(input.view().left, input.view().left + input.frames(), last, last + 16);
        const auto delay = static_cast<int>(3 * rate - (source - input.view().left));
        VERIFY_BETWEEN(delay, 480, 1440);
        QVERIFY(identical(during(output, 1, 4), input.view().slice(rate - delay, 3 * rate)));
    }

    void aBacklogIsDroppedWithoutAStep() {
        for (const double stallSeconds : {0.1, 0.5, 3.0}) {
            Cards cards{{rate, 256}, {rate, 256}, 0, 97};
            cards.run(1.5);
            const double usualMs = cards.mostDelayMs;
            cards.read += framesIn(stallSeconds);
            const StereoBuffer recovery = cards.run(1.2);
            double steepest = 0;
            for (int i = 1; i < recovery.frames(); ++i)
                steepest = std::max<double>(steepest, std::abs(recovery.view().left[i] - recovery.view().left[i - 1]));
            VERIFY_BETWEEN(steepest, 0.006, 0.02); // the tone's own is 0.0063
            cards.run(0.5);
            VERIFY_NEAR(cards.mostDelayMs, usualMs, 11);
            VERIFY_BETWEEN(cards.xruns, 1, 3);
        }
    }
};

SPECTRAIL_TEST(InputBufferTest)

} // namespace spectrail::test

#include "InputBufferTest.moc"
