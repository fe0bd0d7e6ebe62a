#include "app/plugin/Instance.h"
#include "app/plugin/Transport.h"
#include "app/plugin/Workers.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/Rig.h"
#include "tests/support/Signals.h"

#include <QObject>

#include <functional>
#include <memory>
#include <string>

namespace spectrail::test {

class InstanceHoldingTest : public QObject {
    Q_OBJECT

    /// An instance whose gate is closed, and a host that moves its Freeze.
    struct Daw {
        Daw() {
            instance.restore(stateWith(tailWith("size=8192 hop=512 purity=1 gate=closed decay=300")));
            instance.activate(rate);
        }

        /// Freeze is read at each block, as a host's automation is. With no `hz` the input is silent.
        StereoBuffer play(double seconds, double hz, const std::function<bool(double)>& freeze) {
            StereoBuffer audio = tones({hz}, framesIn(seconds), framesIn(seconds), 0.1);
            for (int frame = 0; frame < audio.frames(); frame += 480) {
                instance.values().setByHost(plugin::Freeze, freeze(1.0 * frame / rate) ? 1 : 0);
                const StereoView piece = audio.view().slice(frame, 480);
                plugin::HostBlock block = hostBlock(instance, piece, piece);
                block.follow(0, rolls ? plugin::Transport{120, beat} : plugin::Transport{.restsAt = beat});
                block.finish();
                beat += rolls ? 0.02 : 0;
            }
            return audio;
        }

        /// Lets `hz` in, and freezes it.
        StereoBuffer freeze(double hz) {
            return play(1.5, hz, [](double seconds) { return seconds > 0.7; });
        }

        double savedHz() {
            const Preset preset = edited(plugin::decodeState(instance.save()).decks[0], "freeze=on");
            return PowerSpectrum(during(playedAlone(preset, 1), 0.2, 1)).centroidHz();
        }

        plugin::Instance instance;
        bool rolls = false;
        double beat = 0;
    };

    static bool frozen(double /*seconds*/) { return true; }

private slots:
    void aChordIsThereAfterReactivationReopeningAndAChangeOfRate() {
        Daw daw;
        const double db = levelDb(during(daw.freeze(440), 1.1, 1.5));
        VERIFY_ABOVE(db, -30);
        for (const int sampleRate : {rate, rate, 44'100}) {
            daw.instance.activate(sampleRate);
            const StereoBuffer output = daw.play(1, 0, frozen);
            VERIFY_NEAR(levelDb(during(output, 0.3, 1)), db, 0.5);
            VERIFY_NEAR(PowerSpectrum(during(output, 0.3, 1)).centroidHz() * sampleRate / rate, 440, 4);
        }
        Daw reopened;
        reopened.instance.restore(daw.instance.save());
        VERIFY_NEAR(levelDb(during(reopened.play(1, 0, frozen), 0.3, 1)), db, 0.5);
        QVERIFY(!reopened.instance.state().playsB);
    }

    void aSaveStraightAfterTheFreezeHasItEvenIfNoBlockHasRun() {
        Daw daw;
        daw.play(0.7, 440, [](double /*seconds*/) { return false; });
        daw.instance.values().announce(plugin::Freeze, 1);
        VERIFY_NEAR(daw.savedHz(), 440, 4);
    }

    void anEditorsFreezeOutlivesEditsThatReplaceThePlayerOfAStoppedHost() {
        Daw daw;
        daw.play(0.7, 440, [](double /*seconds*/) { return false; });
        const Preset open = daw.instance.state().decks[0];
        Preset preset = edited(open, "freeze=on");
        requestCaptures(open, preset);
        const std::shared_ptr<plugin::Player> first = daw.instance.status().player;
        plugin::Edit edit{.generation = daw.instance.status().generation, .values = {{plugin::Freeze, 1}}};
        for (int step = 0; step < 100; ++step) {
            preset.voices[0].width = 1 - step / 100.0;
            edit.decks[0] = preset;
            QVERIFY(daw.instance.apply(edit));
            plugin::Workers::doChoresIfRunning();
        }
        QTRY_VERIFY(daw.instance.status().player != first);
        VERIFY_NEAR(daw.savedHz(), 440, 4);
    }

    void aHostReplacesItOnlyWhileItIsStopped() {
        Daw daw;
        daw.rolls = true;
        daw.freeze(440);
        VERIFY_NEAR(daw.savedHz(), 440, 4);
        VERIFY_ABOVE(PowerSpectrum(during(daw.freeze(1000), 1.1, 1.5)).shareBetween(950, 1050), 0.99);
        VERIFY_NEAR(daw.savedHz(), 440, 4);
        daw.rolls = false;
        daw.freeze(700);
        VERIFY_NEAR(daw.savedHz(), 700, 4);
    }

    void aSongThatStartsFrozenHasItsChordEveryTimeAlsoWithoutReactivation() {
        Daw daw;
        const double db = levelDb(during(daw.freeze(440), 1.1, 1.5));
        for (int pass = 0; pass < 4; ++pass) {
            daw.beat = 0;
            daw.rolls = pass == 1; // round a loop
            if (pass == 2)         // the host goes back to the start, and reads its curves there
                daw.play(0.5, 0, frozen);
            if (pass == 3)
                daw.instance.activate(rate);
            daw.rolls = true;
            const StereoBuffer output = daw.play(1.6, 1000, [](double seconds) { return seconds < 0.8; });
            VERIFY_NEAR(levelDb(during(output, 0.3, 0.8)), db, 0.5);
            VERIFY_ABOVE(PowerSpectrum(during(output, 0.3, 0.8)).shareBetween(400, 480), 0.99);
            VERIFY_ABOVE(PowerSpectrum(during(output, 1.2, 1.6)).shareBetween(950, 1050), 0.99);
        }
        VERIFY_NEAR(daw.savedHz(), 440, 4);
    }

    void aBounceThatStartsUnfrozenIsClean() {
        Daw daw;
        daw.rolls = true;
        const StereoBuffer first = daw.freeze(440);
        daw.instance.activate(rate);
        daw.beat = 0;
        QVERIFY(identical(daw.freeze(440).view(), first.view()));
    }

    void aDamagedSoundIsToldAndTheRestOpens() {
        std::string state = stateWith(holdingTones({440}, "size=2048 decay=77"));
        state.replace(state.find("\"left\":\"") + 8, 1, "!");
        plugin::Instance instance;
        instance.restore(state);
        VERIFY_CONTAINS(instance.status().unread.c_str(), "damaged");
        QCOMPARE(instance.state().decks[0].voices[0].decayMs, 77.0);
        QVERIFY(!instance.state().decks[0].voices[0].held && instance.state().decks[1].voices[0].held);
    }
};

SPECTRAIL_TEST(InstanceHoldingTest)

} // namespace spectrail::test

#include "InstanceHoldingTest.moc"
