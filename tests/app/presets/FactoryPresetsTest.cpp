#include "app/audio/DemoSounds.h"
#include "app/presets/PresetLibrary.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <ebur128.h>

namespace spectrail::test {

class FactoryPresetsTest : public QObject {
    Q_OBJECT

    static double integratedLufs(ConstStereoView audio) {
        ebur128_state* meter = ebur128_init(2, rate, EBUR128_MODE_I);
        std::vector<float> frames;
        for (int i = 0; i < audio.frames; ++i)
            frames.insert(frames.end(), {audio.left[i], audio.right[i]});
        ebur128_add_frames_float(meter, frames.data(), audio.frames);
        double lufs = 0;
        ebur128_loudness_global(meter, &lufs);
        ebur128_destroy(&meter);
        return lufs;
    }

    static StereoBuffer twice(const StereoBuffer& loop) {
        StereoBuffer audio(2 * loop.frames());
        copy(loop.view(), audio.view());
        copy(loop.view(), audio.view().from(loop.frames()));
        return audio;
    }

    const PresetLibrary library_{"/nonexistent"};

private slots:
    void defaultComesFirstAndHasTheDefaults() {
        const Preset& first = library_.entries().at(0).loaded.preset;
        QCOMPARE(first.name, "Default");
        QVERIFY(first.voices == Preset{}.voices);
        QCOMPARE(first.dryLevelDb, Preset{}.dryLevelDb);
        QVERIFY(library_.entries().size() >= 24);
        for (const PresetLibrary::Entry& entry : library_.entries())
            QVERIFY2(entry.loaded.warnings.empty() && !entry.loaded.preset.description.empty(), entry.name().c_str());
    }

    void theyAreEquallyLoudAndDoNotClip() {
        for (const DemoSound& demo : demoSounds()) {
            const StereoBuffer input = twice(demo.synthesise());
            std::vector<double> loudness;
            double peak = 0;
            for (const PresetLibrary::Entry& entry : library_.entries()) {
                const StereoBuffer output = rendered(entry.loaded.preset, input);
                loudness.push_back(integratedLufs(output.view()));
                peak = std::max(peak, peakLevel(output.view()));
            }
            const auto [quietest, loudest] = std::ranges::minmax(loudness);
            qInfo() << demo.name.data() << "LUFS from" << quietest << "to" << loudest << "peak" << peak;
            VERIFY_BELOW(loudest - quietest, 3);
            VERIFY_BELOW(peak, 0.9);
        }
    }
};

SPECTRAIL_TEST(FactoryPresetsTest)

} // namespace spectrail::test

#include "FactoryPresetsTest.moc"
