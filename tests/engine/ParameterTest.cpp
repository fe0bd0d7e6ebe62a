#include "engine/model/ModulatorTable.h"
#include "engine/model/ParameterText.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QSet>
#include <QString>
#include <QTest>

#include <cmath>
#include <random>

namespace spectrail::test {

class ParameterTest : public QObject {
    Q_OBJECT

private slots:
    void aModulatorsRateTakesAPeriod() {
        const Parameter& modulatorRate = settingsOf(Modulator::Source::Sine).front().range;
        QCOMPARE(parseValue(modulatorRate, "30 s"), 1.0 / 30);
        QCOMPARE(parseValue(modulatorRate, "250ms"), 4.0);
        QCOMPARE(parseValue(modulatorRate, "2 min"), 1.0 / 120);
        QCOMPARE(parseValue(modulatorRate, "1:30"), 1.0 / 90);
        QCOMPARE(parseValue(modulatorRate, "3"), 3.0);
        for (const char* text : {"0 s", "-2 s", "1 ms", "s"})
            VERIFY_THROWS(parseValue(modulatorRate, text), "rate cannot be");
        VERIFY_THROWS(parseValue(parameter("low-cut"), "10 ms"), "low-cut cannot be");
    }

    void typedValuesAreUnderstood_data() {
        QTest::addColumn<QString>("key");
        QTest::addColumn<QString>("text");
        QTest::addColumn<double>("value");
        const auto row = [](const char* key, const char* text, double value) {
            QTest::addRow("%s=%s", key, text) << key << text << value;
        };
        row("decay", "2.5 s", 2500);
        row("decay", "1.1s", 1100);
        row("decay", " 40 MS ", 40);
        row("Color", "2,5", 2.5);
        row("high_cut", "1.2k", 1200);
        row("high-cut", "1,2 kHz", 1200);
        row("high-cut", "12,000.5", 12'000.5);
        row("width", "0,125", 0.125);
        row("size", "8,192", 8192);
        row("size", "64k", 65'536);
        row("hop", "HALF", 0);
        row("tail-level", "\u22126 dB", -6);
        row("tail-level", "+3", 3);
        row("tail-level", "off", -60);
        row("dry-level", "-120", -60);
        row("drift", "1,000", 1000);
        row("drift", "-0,25 bins", -0.25);
        row("window", "Full", 0);
        row("reference-rate", "44.1k", 44'100);
        row("reference-rate", "any", 0);
        row("link", "True", 1);
        row("seed", "-9007199254740991", -9007199254740991.0);
    }

    void typedValuesAreUnderstood() {
        QFETCH(QString, key);
        QFETCH(QString, text);
        QFETCH(double, value);
        QVERIFY(parseValue(parameter(key.toStdString()), text.toStdString()) == value);
    }

    void badValuesNameTheKeyAndItsRange() {
        VERIFY_THROWS(presetWith("decay=5"), "decay cannot be \"5\". It takes 10 to 120,000 ms.");
        VERIFY_THROWS(presetWith("size=1000"), "a power of two from 32 to 4,194,304");
        VERIFY_THROWS(presetWith("size=0"), "size cannot be");
        VERIFY_THROWS(presetWith("hop=32"), "half, or a power of two from 64");
        VERIFY_THROWS(presetWith("shift=1.5"), "a whole number");
        VERIFY_THROWS(presetWith("mode=linear"), "exponential or arithmetic");
        VERIFY_THROWS(presetWith("tail-level=13"), "up to +12 dB");
        VERIFY_THROWS(presetWith("high-cut=1,200"), "thousands or decimals");
        VERIFY_THROWS(presetWith("decay-curve=100:9"), "0.125 to 8");
        VERIFY_THROWS(presetWith("decay-curve=100:2,100:3"), "two points at 100 Hz");
        VERIFY_THROWS(presetWith("decya=5"), "Did you mean \"decay\"?");
        VERIFY_THROWS(presetWith("decay"), "KEY=VALUE");
        for (const char* text : {"tilt=nan", "tilt=inf", "tilt=", "tilt=1e999", "tilt=0.5Hz", "tilt=--1"})
            VERIFY_THROWS(presetWith(text), "tilt cannot be");
    }

    void whatIsShownReadsBack() {
        std::mt19937 random(1);
        for (int round = 0; round < 200; ++round) {
            const Preset preset{.voices = {randomVoice(random, 1 << 22)}};
            QVERIFY(parseCurve(curveText(preset.voices[0].decayCurve)) == preset.voices[0].decayCurve);
            for (const Parameter& entry : parameters()) {
                if (entry.kind == Parameter::Kind::Curve)
                    continue;
                const double value = valueOf(entry, preset, 0);
                QVERIFY(parseValue(entry, exactText(entry, value)) == value);
                VERIFY_NEAR(parseValue(entry, displayText(entry, value)), value, 0.051 + 0.005 * std::abs(value));
                for (const double end : {entry.min, entry.max})
                    if (round == 0 && entry.kind == Parameter::Kind::Real)
                        VERIFY_NEAR(parseValue(entry, displayText(entry, end)), end, 0.005 * std::abs(end));
            }
        }
    }

    void voicesNeverShareNoiseByAccident() {
        Preset preset;
        while (preset.voices.size() < maxVoices)
            addVoice(preset, preset.voices.back());
        VERIFY_THROWS(addVoice(preset, {}), "at most 1,024 voices");
        for (const char* change : {"", "seed=7", "seed=9007199254740991"}) {
            const Preset changed = edited(preset, change);
            validate(changed);
            QSet<qint64> seeds;
            for (const Voice& voice : changed.voices)
                seeds << voice.seed;
            QCOMPARE(seeds.size(), maxVoices);
        }
        QCOMPARE(edited(preset, "seed=7").voices[0].seed, 7);
    }
};

SPECTRAIL_TEST(ParameterTest)

} // namespace spectrail::test

#include "ParameterTest.moc"
