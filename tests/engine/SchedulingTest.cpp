#include "engine/tail/ViewAxis.h"
#include "tests/support/Checks.h"
#include "tests/support/HeapWatch.h"
#include "tests/support/RelayBackend.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <algorithm>
#include <chrono>
#include <random>
#include <span>
#include <thread>
#include <vector>

namespace spectrail::test {

class SchedulingTest : public QObject {
    Q_OBJECT

    static constexpr int period = 256;
    static constexpr EngineConfig live{.live = true, .blockFrames = period};

    /// Until a sum has met the stall, and a little longer.
    static std::jthread stallBriefly(StallingBackend& backend) {
        backend.open = false;
        return std::jthread([&backend] {
            eventually([&] { return backend.stalledASum.load(); });
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            backend.open = true;
        });
    }

    /// Two voices that are summed, and whose values change at every hop.
    static Preset restless(Preset preset) {
        preset.voices[0].modulators = {{.target = Control::Pitch, .depth = 0.5, .rateHz = 3}};
        addVoice(preset, preset.voices[0]);
        return preset;
    }

private slots:
    void liveEqualsARenderAtTheSameDelay() {
        Preset preset = presetWith("size=512 tail-delay=200");
        addLayer(preset, presetWith("size=8192 tail-delay=300 er-send=0.3"));
        const StereoBuffer input = noiseBurst(20'000, 60'000);
        Rig rig(live, 2);
        rig.engine.load({.decks = {preset}}, period);
        const StereoBuffer output = rig.play(input.view(), period, [&](int /*frame*/) { awaitTails(rig.engine); });
        QVERIFY(identical(output.view(), rendered(preset, input).view()));
        QCOMPARE(rig.engine.status().lateBlocks, 0);
    }

    void aNewlyWatchedVoiceShowsWithoutWaitingForAHop() {
        Rig rig(live);
        Scene scene{.decks = {tailWith("size=4096 tail-delay=1s")}};
        rig.engine.load(scene, period);
        rig.play(tones({1000}, rate, rate).view().first(rate / 2), period,
                 [&](int /*frame*/) { awaitTails(rig.engine); });
        awaitTails(rig.engine);
        scene.watch = Scene::Watch{};
        rig.engine.load(scene, period);
        std::vector<float> rows(viewRows);
        QVERIFY(eventually([&] {
            rig.engine.readEnvelopes(rows);
            return std::ranges::max(rows) > 0;
        }));
        VERIFY_NEAR(std::ranges::max(rows), 0.25, 0.05);
    }

    void aShortDelayIsRaisedAndReported() {
        Rig rig(live);
        rig.engine.load({.decks = {tailWith("size=512 tail-delay=1")}}, 1024);
        const int delay = rig.engine.status().tailDelayFrames[0].at(0);
        VERIFY_BETWEEN(delay, 256 + 1024 + 1, framesIn(0.06));
        const StereoBuffer output =
            rig.play(noiseBurst(9000, 9000).view(), period, [&](int /*frame*/) { awaitTails(rig.engine); });
        QCOMPARE(onsetFrame(output.view()), delay);
    }

    void deckBLeavesTheTailDelayOfDeckAAlone() {
        const Preset a = tailWith("size=8192 tail-delay=1");
        Preset b = presetWith("size=8192");
        while (b.voices.size() < 50)
            addLayer(b, presetWith(b.voices.size() % 2 == 0 ? "size=8192" : "size=16384"));
        Rig rig(live);
        rig.engine.load({.decks = {a}}, period);
        const int alone = rig.engine.status().tailDelayFrames[0].at(0);
        VERIFY_BETWEEN(alone, 4096 + period, framesIn(0.12));
        rig.engine.load({.decks = {a, b}}, period);
        QCOMPARE(rig.engine.status().tailDelayFrames[0].at(0), alone);
    }

    void aGroupAtRestWakesInTime() {
        Preset preset = presetWith("size=512 decay=50 tail-delay=60");
        preset.voices[0].modulators = {{.target = Control::Pitch, .depth = 5}};
        StereoBuffer input(framesIn(7));
        for (const double seconds : {0.0, 3.21, 6.5})
            copy(noiseBurst(3000, 3000).view(), input.view().from(framesIn(seconds)));
        Rig rig(live);
        rig.engine.load({.decks = {preset}}, period);
        const StereoBuffer output = rig.play(input.view(), period, [&](int /*frame*/) { awaitTails(rig.engine); });
        QVERIFY(identical(output.view(), rendered(preset, input).view()));
        QCOMPARE(rig.engine.status().lateBlocks, 0);
    }

    void aPlugInWaitsForALateTail() {
        const Preset preset = restless(tailWith("size=1024 tail-delay=1"));
        WorkerPool pool(1);
        StallingBackend backend(pool, 1024);
        Engine engine({.live = true, .blockFrames = period, .waitsForTails = true}, backend, pool);
        engine.load({.decks = {preset}}, 8192);
        const int delay = engine.status().tailDelayFrames[0].at(0);
        VERIFY_BETWEEN(delay, 513, 530); // whatever the host's buffer
        const std::jthread opener = stallBriefly(backend);
        const StereoBuffer input = noiseBurst(9000, 20'000);
        Preset delayed = preset;
        delayed.voices[0].tailDelayMs = delayed.voices[1].tailDelayMs = (delay + 0.5) * 1000 / rate;
        QVERIFY(identical(play(engine, input.view(), period, {}).view(), rendered(delayed, input).view()));
        QVERIFY(backend.stalledASum);
    }

    void aPlugInWaitsForBothDelaysOfACrossfade() {
        const Preset near = restless(tailWith("size=1024 tail-delay=15"));
        const StereoBuffer input = noiseBurst(30'000, 30'000);
        const auto lengthened = [&](const EngineConfig& config) {
            WorkerPool pool(1);
            StallingBackend backend(pool, 1024);
            Engine engine(config, backend, pool);
            std::jthread opener;
            return play(engine, input.view(), 8192, [&](int frame) {
                engine.load({.decks = {frame < 16'384 ? near : edited(near, "tail-delay=200")}});
                if (frame == 16'384)
                    opener = stallBriefly(backend);
            });
        };
        QVERIFY(identical(lengthened({.live = true, .waitsForTails = true}).view(), lengthened({}).view()));
    }

    void theCallbackNeverTouchesTheHeap() {
        std::vector<int> witness;
        QCOMPARE(heapCallsDuring([&] { witness.resize(100); }), 1);

        Rig rig(live, 2);
        std::mt19937 random(3);
        Scene scene{.decks = {Preset{}, presetWith("er-send=1")}, .watch = Scene::Watch{}};
        StereoBuffer block = noiseBurst(period, period);
        StereoBuffer output(period);
        for (int call = 0; call < 600; ++call) {
            if (call % 10 == 0) {
                scene.decks[random() % 2]->voices.assign(1 + random() % 3, randomVoice(random, 8192));
                rig.engine.load(scene, period);
                rig.engine.setBlend({.crossfade = static_cast<float>(random() % 2)});
            }
            rig.engine.maintain();
            QCOMPARE(heapCallsDuring([&] { rig.engine.process(block.view(), output.view()); }), 0);
        }
    }

    void aStuckHugeBlockDoesNotDelayASmallOne() {
        const Preset small = restless(tailWith("size=512 tail-delay=100"));
        Preset both = small;
        addLayer(both, tailWith("size=1048576 hop=8192 tail-level=off"));
        WorkerPool pool(2);
        StallingBackend backend(pool, 1 << 20);
        Engine engine(live, backend, pool);
        engine.load({.decks = {both}}, period);
        const StereoBuffer input = noiseBurst(60'000, 60'000);
        backend.open = false;
        const StereoBuffer output = play(engine, input.view(), period, [&](int /*frame*/) { awaitTails(engine, 256); });
        backend.open = true;
        QVERIFY(identical(output.view(), rendered(small, input).view()));
    }

    void aStallNeitherKillsAFrozenTailNorGoesUncounted() {
        const Preset frozen = restless(tailWith("size=1024 freeze=on tail-delay=3s tail-level=-3"));
        WorkerPool pool(1);
        StallingBackend backend(pool, 1024);
        Engine engine(live, backend, pool);
        const StereoBuffer output = play(engine, noiseBurst(framesIn(0.3), framesIn(8)).view(), period, [&](int frame) {
            if (frame == 0 || frame == 100 * period) // after this, only the ringing tail holds the sound
                engine.load({.decks = {frame == 0 ? frozen : edited(frozen, "size=2048")}}, period);
            const bool stalled = frame > framesIn(1) && frame < framesIn(3);
            backend.open = !stalled;
            engine.maintain();
            if (!stalled && frame != 100 * period)
                awaitTails(engine);
        });
        VERIFY_NEAR(levelDb(during(output, 7, 8)), levelDb(during(output, 3.5, 3.9)), 0.3);
        VERIFY_BETWEEN(levelDb(during(output, 7, 8)), -30, -10);
        // At most every hop of the stall, in both groups: the other one is not waited for meanwhile.
        VERIFY_BETWEEN(engine.status().lateBlocks, 100, framesIn(2) / 512.0 + framesIn(2) / 1024.0 + 8);
    }

    void aVoiceThatIsGoneDoesNotOverloadTheMachine_data() {
        QTest::addColumn<QString>("former");
        QTest::addColumn<QString>("change");
        QTest::addColumn<int>("ringing");
        QTest::newRow("gone") << "size=16384 hop=64 freeze=on"
                              << "" << 0;
        QTest::newRow("resized") << "size=16384 hop=64"
                                 << "size=512" << 0;
        QTest::newRow("resized, but it holds a sound") << "size=16384 hop=64 freeze=on"
                                                       << "size=512" << 1;
        QTest::newRow("gone, but light") << "size=256 hop=64"
                                         << "" << 1;
    }

    void aVoiceThatIsGoneDoesNotOverloadTheMachine() {
        QFETCH(QString, former);
        QFETCH(QString, change);
        QFETCH(int, ringing);
        WorkerPool pool(1);
        RelayBackend backend(pool);
        const Preset slow = tailWith("decay=60s " + former.toStdString());
        backend.beforeHops = [&](const GroupShape& shape, std::span<const StereoView> /*tails*/) {
            if (shape.size == slow.voices[0].size) // twice the time of a period
                std::this_thread::sleep_for(std::chrono::milliseconds(11));
        };
        Engine engine(live, backend, pool);
        engine.load({.decks = {slow}}, period);
        const auto playOn = [&] {
            play(engine, noiseBurst(4800, 4800).view(), period, [&](int frame) {
                if (frame > 0) // a new group has to be fed first
                    awaitTails(engine);
                engine.maintain();
            });
        };
        playOn();
        VERIFY_ABOVE(engine.status().load(1), 2);
        engine.load({.decks = {change.isEmpty() ? Preset{} : edited(slow, change.toStdString())}}, period);
        playOn();
        QCOMPARE(engine.status().ringingTails, ringing);
        QCOMPARE(engine.status().groups.size(), 1U + ringing);
    }

    void aLateTailFadesAndComesBackInTime_data() {
        QTest::addColumn<double>("stallSeconds");
        QTest::newRow("briefly") << 0.5;
        QTest::newRow("for longer than the input ring") << 2.0;
    }

    void aLateTailFadesAndComesBackInTime() {
        QFETCH(double, stallSeconds);
        const Preset preset = restless(presetWith("size=1024 high-cut=900 decay=150 tail-level=-6"));
        const StereoBuffer input = tones({233, 410}, framesIn(5), framesIn(5), 0.2);
        WorkerPool pool(1);
        StallingBackend backend(pool, 1024);
        Engine engine(live, backend, pool);
        engine.load({.decks = {preset}}, period);
        const StereoBuffer output = play(engine, input.view(), period, [&](int frame) {
            const bool stalled = frame > framesIn(1) && frame < framesIn(1 + stallSeconds);
            backend.open = !stalled;
            if (frame == 200 * period) { // it must outlast the stall
                QVERIFY(eventually([&] { return backend.stalledASum.load(); }));
                engine.send({Control::Width, 1.5});
            }
            if (!stalled)
                awaitTails(engine);
        });

        VERIFY_AUDIO_BELOW(output, roughness(output.view()), 0.01);
        const StereoBuffer front = rendered(edited(preset, "tail-level=off width=1.5"), input);
        QVERIFY(identical(during(output, 1.2, 1 + stallSeconds), during(front, 1.2, 1 + stallSeconds)));
        VERIFY_BELOW(errorDb(during(output, 4, 5), during(rendered(edited(preset, "width=1.5"), input), 4, 5)), -90);
        // At least the hops that the tail delay does not cover, and at most all that the stall touches.
        VERIFY_BETWEEN(engine.status().lateBlocks, (stallSeconds - 0.1) * rate / 512,
                       (stallSeconds * rate + period) / 512 + 2);
    }
};

SPECTRAIL_TEST(SchedulingTest)

} // namespace spectrail::test

#include "SchedulingTest.moc"
