#include "engine/model/Cloud.h"
#include "engine/model/Spread.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

namespace spectrail::test {

/// Pan, clouds and spreads.
class CloudTest : public QObject {
    Q_OBJECT

    static Preset cloudOf(Preset preset, int copies, const std::vector<std::string>& spreads = {}) {
        const Cloud cloud = makeCloud(preset, everyVoiceOf(preset), copies);
        for (const std::string& spread : spreads)
            applySpread(parseSpread(spread), preset, cloud.voices());
        validate(preset);
        return preset;
    }

    static std::vector<double> valuesOf(const char* key, const Preset& preset) {
        std::vector<double> values;
        for (const int voice : everyVoiceOf(preset))
            values.push_back(valueOf(parameter(key), preset, voice));
        return values;
    }

    static std::vector<double> sortedValuesOf(const char* key, const Preset& preset) {
        std::vector<double> values = valuesOf(key, preset);
        std::ranges::sort(values);
        return values;
    }

    const StereoBuffer noise_ = noiseBurst(framesIn(1), framesIn(1));

private slots:
    void panScalesEachSideByItsRootAndKeepsTheLevel() {
        for (const char* part : {"er-level=off", "tail-level=off", "tail-level=off er-pattern=dense"}) {
            const Preset centre = edited(presetWith("dry-level=off size=1024 tail-delay=40"), part);
            const StereoBuffer unpanned = rendered(centre, noise_);
            for (const double pan : {-1.0, 0.4}) {
                StereoBuffer expected(noise_.frames());
                for (int frame = 0; frame < expected.frames(); ++frame) {
                    expected.view().left[frame] = unpanned.view().left[frame] * static_cast<float>(std::sqrt(1 - pan));
                    expected.view().right[frame] =
                        unpanned.view().right[frame] * static_cast<float>(std::sqrt(1 + pan));
                }
                const StereoBuffer panned = rendered(edited(centre, "pan=" + formatExact(pan)), noise_);
                VERIFY_BELOW(errorDb(panned.view(), expected.view()), -100);
                VERIFY_NEAR(levelDb(panned.view()), levelDb(unpanned.view()), 0.5);
            }
        }
    }

    void panJumpsWithoutAClick() {
        const StereoBuffer tone = tones({300}, framesIn(1), framesIn(1));
        for (const char* part : {"er-level=off", "tail-level=off", "tail-level=off er-pattern=dense"}) {
            const Preset left = edited(presetWith("dry-level=off size=2048 high-cut=600 pan=-1"), part);
            const StereoBuffer output =
                renderedScene({.decks = {left}, .automation = {parseAutomation("pan=0.5:-1,0.5001:1")}}, tone);
            VERIFY_BELOW(std::abs(output.view().right[framesIn(0.45)]) + std::abs(output.view().left[framesIn(0.9)]),
                         1e-9);
            const ConstStereoView jump = during(output, 0.45, 0.9);
            VERIFY_BETWEEN(roughness(jump) / peakLevel(jump), 1e-7, 0.02); // A step would give up to 3.
        }
    }

    void aTailOf1024IsAsLoudAsItsOneVoice() {
        const Preset one = tailWith("size=512 decay=300 tail-delay=20");
        const Preset cloud = cloudOf(one, maxVoices, {"pan=-1:1"});
        QCOMPARE(cloud.voices.size(), 1024U);
        VERIFY_NEAR(levelDb(renderedScene({.decks = {cloud}}, noise_).view()), levelDb(rendered(one, noise_).view()),
                    0.3);
    }

    void theEarlyPartStaysAsItWas() {
        for (const char* pattern : {"er-pattern=random", "er-pattern=dense", "er-send=0.5"}) {
            const Preset one = edited(presetWith("dry-level=off"), pattern);
            const StereoBuffer early = rendered(edited(cloudOf(one, 5), "tail-level=off"), noise_);
            VERIFY_BELOW(errorDb(early.view(), rendered(edited(one, "tail-level=off"), noise_).view()), -100);
        }
    }

    void copiesOfAHeldSoundPlayIt() {
        const Preset one = holdingTones({440});
        const StereoBuffer cloud = playedAlone(cloudOf(one, 8), 3);
        VERIFY_ABOVE(PowerSpectrum(cloud.view()).shareBetween(420, 460), 0.95);
        VERIFY_NEAR(levelDb(cloud.view()), levelDb(playedAlone(one, 3).view()), 2); // narrow noise wanders
    }

    void aQuietVoiceGetsAsManyCopiesAsStayAudible() {
        Preset preset = presetWith("tail-level=-52"); // 10 log10(6) is 7.8 dB, and 10 log10(7) is 8.5 dB
        const Cloud cloud = makeCloud(preset, everyVoiceOf(preset), 30);
        QCOMPARE(preset.voices.size(), 6U);
        VERIFY_CONTAINS(cloud.warnings.at(0).c_str(), "became 6 voices and not 30");
        VERIFY_THROWS(cloudOf(cloudOf({}, 2), 513), "at most 1,024 voices, and this would make 1,026");
    }

    void aRangeIsDividedEvenlyAndAListIsDealtOut() {
        const Preset preset = cloudOf({}, 5, {"pan=-1:1", "decay=500:8s", "pitch=0,4,7", "size=1024:16384"});
        QCOMPARE(sortedValuesOf("pan", preset), (std::vector{-1.0, -0.5, 0.0, 0.5, 1.0}));
        QCOMPARE(sortedValuesOf("size", preset), (std::vector<double>{1024, 2048, 4096, 8192, 16'384}));
        QCOMPARE(preset.voices[0].pan, 0); // It has the early part.
        QCOMPARE(valuesOf("pitch", preset), (std::vector<double>{0, 4, 7, 0, 4}));
        for (int place = 0; place < 5; ++place)
            QCOMPARE(sortedValuesOf("decay", preset)[place], 500.0 * (1 << place));
        VERIFY_THROWS(parseSpread("dry-level=-9:0"), "belongs to the whole preset");
        VERIFY_THROWS(parseSpread("pan=-2:1"), "-1 to 1");
    }

    void twoSpreadsAreUnrelated() {
        const Preset preset = cloudOf({}, 400, {"pan=-1:1", "tilt=-1:1"});
        double product = 0;
        for (const Voice& voice : preset.voices)
            product += voice.pan * voice.tilt / 400;
        VERIFY_NEAR(3 * product, 0, 0.15); // Each has a variance of 1/3, and chance gives 0.05.
    }

    void aShapeLiesAroundTheOriginalWhichStays() {
        Preset preset = presetWith("pitch=2 pan=0.5 decay=2s tail-delay=100");
        shapeCloud(preset, makeCloud(preset, everyVoiceOf(preset), 40), {{0, 7}, 0.25, 1, 4, 700});
        const Voice& first = preset.voices.front();
        QVERIFY(first.pitchSemitones == 2 && first.pan == 0.5 && first.decayMs == 2000 && first.tailDelayMs == 100);
        const auto rangeOf = [&](const char* key) {
            return std::vector{sortedValuesOf(key, preset).front(), sortedValuesOf(key, preset).back()};
        };
        QCOMPARE(rangeOf("pitch"), (std::vector{1.75, 9.25}));
        QCOMPARE(rangeOf("pan"), (std::vector{-0.5, 1.0}));
        QCOMPARE(rangeOf("decay"), (std::vector{500.0, 8000.0}));
        const std::vector<double> onsets = valuesOf("tail-delay", preset);
        QVERIFY(std::set(onsets.begin(), onsets.end()) == (std::set<double>{100, 200, 300, 400, 500, 600, 700, 800}));
    }
};

SPECTRAIL_TEST(CloudTest)

} // namespace spectrail::test

#include "CloudTest.moc"
