#include "tests/support/Holding.h"
#include "tests/support/Live.h"
#include "tests/support/MockCard.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QObject>

#include <atomic>
#include <chrono>
#include <memory>
#include <random>
#include <string>
#include <thread>
#include <vector>

namespace spectrail::test {

class SessionTest : public QObject {
    Q_OBJECT

    using State = SessionStatus::State;

    /// The window's session, playing a looped tone of 1 kHz as it is.
    struct Desk {
        explicit Desk(const DeviceSettings& settings = {}, bool inputWorks = true) {
            card.inputWorks = inputWorks;
            writeSound(folder / "in.wav", tones({1000}, 5 * rate, 5 * rate).view());
            bay.player.open(std::make_unique<AudioReader>(folder / "in.wav"));
            bay.player.setLoop({.enabled = true});
            bay.player.setPlaying(true);
            bay.monitoring = true;
            session.load({.decks = {presetWith("dry-level=0 er-level=off tail-level=off")}});
            session.open(settings);
        }

        /// Waits for the take that is running, and returns it.
        Take finishedTake() {
            eventually([&] { return !bay.recorder.isRecording(); });
            return bay.recorder.takeFinished().at(0);
        }

        Scratch folder;
        MockCard card;
        Compute compute{{BackendChoice::Cpu, 2, true}};
        Session session{compute, {.scope = true, .persistent = true, .openStream = card.opener()}};
        Patchbay& bay = session.bay();
    };

private slots:
    void aNewSampleRateEndsTheTakeAndKeepsThePitch() {
        Desk desk;
        QVERIFY(reaches(desk.session, State::Running));
        recordTo(desk.bay.recorder, desk.folder / "before.wav");
        QVERIFY(playsOn(desk.session));
        desk.card.sampleRate = 2 * rate;
        const Take before = desk.finishedTake();
        VERIFY_CONTAINS(before.problem.c_str(), "sample rate changed");
        VERIFY_NEAR(readSound(before.file).audio.frames(), before.seconds * rate, 0.5);

        QVERIFY(eventually([&] { return desk.session.status().stream.sampleRate == 2 * rate; }));
        QVERIFY(playsOn(desk.session));
        recordTo(desk.bay.recorder, desk.folder / "after.wav", rate, 2 * rate);
        const StereoBuffer after = readSound(desk.finishedTake().file).audio;
        VERIFY_ABOVE(PowerSpectrum(after.view()).shareBetween(480, 520), 0.9); // read at half its rate
    }

    void aFreezeIsCapturedAlsoWithoutADeviceAndOutlivesANewRate() {
        for (const bool unplugs : {true, false}) {
            Desk desk;
            const Preset open = tailWith("size=8192 hop=512 purity=1");
            desk.session.load({.decks = {open}});
            QVERIFY(reaches(desk.session, State::Running) && playsOn(desk.session) && playsOn(desk.session));
            desk.card.plugged = !unplugs;
            QVERIFY(!unplugs || reaches(desk.session, State::Down));
            Preset preset = edited(open, "freeze=on gate=closed");
            requestCaptures(open, preset);
            desk.session.load({.decks = {preset}});
            desk.card.sampleRate = 2 * rate;
            awaitCaptures({.decks = {preset}});
            QCOMPARE(preset.voices[0].held ? preset.voices[0].held.spectrum().sampleRate : 0, rate);
            VERIFY_NEAR(PowerSpectrum(during(playedAlone(preset, 1), 0.2, 1)).centroidHz(), 1000, 10);
        }
    }

    void anInputThatFailsLeavesTheOutputPlaying() {
        Desk desk({.wantsInput = true}, false);
        std::vector<Notice> notices;
        QVERIFY(eventually([&] { return !(notices = desk.session.takeNotices()).empty(); }));
        VERIFY_CONTAINS(notices[0].text.c_str(), "\"card\" plays, without an input. The input is busy.");
        QVERIFY(!desk.bay.monitoring);
        QVERIFY(playsOn(desk.session));
    }

    void headphonesThatLeaveTheirSocketEndTheMonitoring() {
        Desk desk({.wantsInput = true});
        desk.card.headphones = true;
        QVERIFY(eventually([&] { return desk.session.status().stream.outputPort == "Headphones"; }));
        desk.session.takeNotices();
        desk.bay.monitoring = true;
        desk.card.headphones = false;
        std::vector<Notice> notices;
        QVERIFY(eventually([&] { return !(notices = desk.session.takeNotices()).empty(); }));
        VERIFY_CONTAINS(notices[0].text.c_str(), "from \"Headphones\" to \"Speakers\"");
        QVERIFY(!desk.bay.monitoring);
        QVERIFY(playsOn(desk.session));
    }

    void aMissingOutputDoesNotCostTheNamedInput() {
        MockCard card;
        Compute compute({BackendChoice::Cpu, 1, true});
        std::atomic<int> openedChannel = -1;
        const auto open = [&](const DeviceSettings& settings) {
            std::unique_ptr<DeviceStream> stream = card.opener()(settings);
            openedChannel = settings.wantsInput && settings.input == "usb" ? settings.firstInputChannel : -1;
            return stream;
        };
        Session session(compute, {.persistent = true, .openStream = open});
        session.open({.output = "headphones", .input = "usb", .firstInputChannel = 3, .wantsInput = true});
        QVERIFY(reaches(session, State::Running));
        QCOMPARE(openedChannel, 3);
    }

    void onceAWishWasMetNoOtherDeviceStandsIn() {
        Desk desk({.output = "card"});
        QVERIFY(reaches(desk.session, State::Running));
        desk.session.open({.output = "headphones"});
        QVERIFY(reaches(desk.session, State::Down));
        QCOMPARE(desk.session.status().problem, "There is no such card.");
    }

    /// For ThreadSanitizer above all: every call that the window makes, while devices and voices come and go.
    void takesStayWholeWhateverTheOtherThreadsDo() {
        Desk desk;
        QVERIFY(reaches(desk.session, State::Running));
        const std::jthread window([&](const std::stop_token& stop) {
            for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
                desk.session.status();
                desk.session.takeNotices();
                const std::shared_ptr<SignalPath> path = desk.session.path();
                path->scope()->takeColumns();
                path->engine().takeVoicePeaks(Deck::A);
            }
        });

        std::mt19937 random(6);
        Scene scene{.decks = {Preset{}, Preset{}}, .watch = Scene::Watch{}};
        for (int round = 0; round < 6; ++round) {
            recordTo(desk.bay.recorder, desk.folder / (std::to_string(round) + ".wav"));
            for (int edit = 0; edit < 12; ++edit) {
                Preset& preset = *scene.decks[random() % 2];
                if (edit == round)
                    addVoice(preset, preset.voices.front());
                static_cast<VoiceParameters&>(preset.voices[random() % preset.voices.size()]) =
                    randomVoice(random, 2048);
                desk.session.load(scene);
                desk.session.setBlend({.crossfade = static_cast<float>(random() % 2)}, random() % 2 == 0);
                desk.bay.player.seek(static_cast<double>(random() % 4));
                desk.bay.liveInput = edit % 4 == 0;
                std::this_thread::sleep_for(std::chrono::milliseconds(15));
            }
            desk.session.open({.wantsInput = round % 2 == 0});
            QVERIFY(playsOn(desk.session));
            ++scene.epoch;
            const bool unplug = round % 3 == 2;
            if (unplug)
                desk.card.plugged = false;
            else
                desk.bay.recorder.stop();

            const Take take = desk.finishedTake();
            QCOMPARE(take.problem.empty(), !unplug);
            const StereoBuffer audio = readSound(take.file).audio;
            VERIFY_NEAR(audio.frames(), take.seconds * rate, 0.5);
            VERIFY_BETWEEN(peakLevel(audio.view()), 1e-6, Limiter::ceiling + 1e-6);
            desk.card.plugged = true;
            QVERIFY(playsOn(desk.session));
        }
    }
};

SPECTRAIL_TEST(SessionTest)

} // namespace spectrail::test

#include "SessionTest.moc"
