#include "app/plugin/link/EditorLink.h"
#include "app/plugin/Workers.h"
#include "app/plugin/editor/RemoteReverb.h"
#include "engine/Capture.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"

#include <QCoreApplication>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <thread>

#include <sys/socket.h>

namespace spectrail::test {

/// Both ends of the socket in one process, with the test as the window and as the host.
class EditorLinkTest : public QObject {
    Q_OBJECT

    struct Linked {
        Linked() { connect(); }

        /// Closes the editor if it is open.
        void connect() {
            std::array<int, 2> ends{};
            socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data());
            link.emplace(instance, ends[0],
                         plugin::HostCalls{
                             [this](int id, bool held) { told << QString(held ? "begin %1" : "end %1").arg(id); },
                             [this](int id, double value) { told << QString("set %1 %2").arg(id).arg(value); }, [] {}});
            editor.emplace(ends[1], [] {});
            first = exchange();
            scene = {.decks = {first.presets.value()[0], first.presets.value()[1]}, .watch = Scene::Watch{}};
        }

        ui::Report exchange() {
            link->exchange();
            QCoreApplication::processEvents();
            return editor->takeReport(Deck::A, 0);
        }

        void edit(std::string_view assignments) {
            const Preset before = *scene.decks[0];
            scene.decks[0] = edited(before, assignments);
            dropSoundsAfterSwitching(before, *scene.decks[0]);
            requestCaptures(before, *scene.decks[0]);
            editor->load(scene);
        }

        plugin::Instance instance;
        QStringList told;
        std::optional<plugin::EditorLink> link;
        std::optional<plugin::RemoteReverb> editor;
        ui::Report first;
        Scene scene;
    };

private slots:
    void gesturesReachTheHostAsBeginChangeAndEnd() {
        Linked linked;
        linked.editor->beginGesture("dry-level");
        linked.edit("dry-level=-7");
        linked.edit("dry-level=-8");
        linked.editor->endGesture("dry-level");
        linked.edit("freeze=on size=512");
        linked.editor->beginGesture("crossfade");
        linked.editor.reset(); // it dies in the middle of a drag
        QVERIFY(!linked.link->exchange());
        linked.link.reset();
        QCOMPARE(linked.told.join(", "), "begin 0, set 0 -7, set 0 -8, end 0, begin 4, set 4 1, end 4, begin 6, end 6");
        QCOMPARE(linked.instance.state().decks[0].voices[0].size, 512);
    }

    void theHostsEchoIsNoChange() {
        Linked linked;
        linked.editor->beginGesture("dry-level");
        linked.edit("dry-level=-7");
        linked.edit("dry-level=-8.123456789");
        linked.exchange();
        linked.instance.values().setByHost(plugin::Dry, -7);
        QVERIFY(linked.exchange().changes.empty());
        linked.instance.values().setByHost(plugin::Dry, -8.1235F);
        linked.editor->endGesture("dry-level");
        QTest::qWait(350);
        QVERIFY(linked.exchange().changes.empty());
        QCOMPARE(linked.instance.state().decks[1].dryLevelDb, -6.0);

        linked.instance.values().setByHost(plugin::Dry, -7);
        QCOMPARE(linked.exchange().changes.at(0).value, -7.0);
        QCOMPARE(linked.instance.state().decks[1].dryLevelDb, -7.0);
    }

    void anEditDoesNotUndoAutomationThatItHasNotSeen() {
        Linked linked;
        const VoiceId voice = linked.instance.state().decks[0].voices[0].id;
        linked.instance.values().setByHost(plugin::PitchOffset, 5);
        linked.edit("decay=400");
        QCOMPARE(linked.exchange().changes.at(0).key, "pitch-offset");
        const Preset playing = linked.instance.state().decks[0];
        QCOMPARE(playing.pitchOffsetSemitones, 5.0);
        QCOMPARE(playing.voices[0].decayMs, 400.0);
        QCOMPARE(playing.voices[0].id, voice);
        QVERIFY(linked.told.empty());
    }

    void aRestoredStateReplacesWhatTheEditorShows() {
        Linked linked;
        linked.instance.restore(stateWith(presetWith("decay=77")));
        linked.edit("decay=400");
        QCOMPARE(linked.exchange().presets.value()[0].voices[0].decayMs, 77.0);
        QCOMPARE(linked.instance.state().decks[0].voices[0].decayMs, 77.0);
    }

    void theHostsPresetsCanBeUndoneAlsoIfTheEditorWasClosed() {
        const auto namesIn = [](const ui::Report& report) {
            std::string names;
            for (const std::array<Preset, 2>& decks : report.replacedPresets)
                names += decks[0].name + ", ";
            return names + report.presets.value()[0].name;
        };
        Linked linked;
        linked.instance.loadProgram(14);
        linked.instance.loadProgram(20);
        linked.connect();
        QCOMPARE(namesIn(linked.first), "Default, Glacier, Piano Hall");
        QVERIFY(!linked.first.keepsHistory);

        linked.instance.loadProgram(1);
        const ui::Report next = linked.exchange();
        QCOMPARE(namesIn(next), "Piano Hall, Bass Room");
        QVERIFY(next.keepsHistory);

        linked.edit("decay=400");
        linked.editor->setDryLock(true);
        linked.exchange();
        linked.connect();
        QVERIFY(linked.first.replacedPresets.empty() && linked.first.dryLock == true);
    }

    void openingTheEditorAfterAPanicIsNoPanic() {
        Linked linked;
        linked.scene.epoch = 1;
        linked.editor->load(linked.scene);
        linked.exchange();
        QCOMPARE(linked.instance.status().epoch, 1);
        linked.connect();
        linked.editor->load(linked.scene);
        linked.exchange();
        QCOMPARE(linked.instance.status().epoch, 1);
    }

    void aFreezeInTheEditorReachesBothEndsAndThenStopsCrossing() {
        Linked linked;
        linked.instance.activate(rate);
        bounce(linked.instance, tones({440}, framesIn(0.4), framesIn(0.4)));
        linked.edit("freeze=on gate=closed");
        linked.edit("decay=400");
        const HeldSound sound = linked.scene.decks[0]->voices[0].held;
        QVERIFY(sound.isPending());
        {
            const std::jthread host([&](const std::stop_token& stop) { // whose audio stands still
                while (!stop.stop_requested() && linked.link->exchange())
                    QTest::qSleep(10);
            });
            linked.editor->awaitCaptures(linked.scene);
        }
        QVERIFY(sound && plugin::decodeState(linked.instance.save()).decks[0].voices[0].held == sound);

        const auto editedSound = [&](const char* assignment) {
            linked.edit(assignment);
            linked.exchange();
            return linked.instance.state().decks[0].voices[0].held;
        };
        const HeldSound captured = linked.instance.state().decks[0].voices[0].held;
        QCOMPARE(&editedSound("decay=500").spectrum(), &captured.spectrum());
        linked.connect();
        QVERIFY(linked.scene.decks[0]->voices[0].held == sound);
        QVERIFY(editedSound("freeze=off").isEmpty());
    }

    void aSaveStraightAfterTheEditorsFreezeHasItAndAnInactivePlugInAnswers() {
        for (const bool isActive : {true, false}) {
            Linked linked;
            if (isActive)
                linked.instance.activate(rate);
            bounce(linked.instance, tones({440}, framesIn(0.4), framesIn(0.4)));
            linked.edit("freeze=on gate=closed");
            linked.link->exchange();
            const HeldSound saved = plugin::decodeState(linked.instance.save()).decks[0].voices[0].held;
            linked.exchange();
            QCOMPARE(static_cast<bool>(saved), isActive);
            QVERIFY(linked.scene.decks[0]->voices[0].held == saved);
        }
    }

    void aHostsFreezeOutlivesAnEditThatCrossesIt() {
        for (const bool crosses : {false, true}) {
            Linked linked;
            linked.instance.activate(rate);
            bounce(linked.instance, tones({440}, framesIn(0.4), framesIn(0.4)));
            for (const int id : {plugin::Freeze, plugin::GateClosed})
                linked.instance.values().setByHost(id, 1);
            bounce(linked.instance, StereoBuffer(480));
            const HeldSound sound = plugin::decodeState(linked.instance.save()).decks[0].voices[0].held;
            if (crosses)
                linked.edit("decay=400");

            const ui::Report report = linked.exchange();
            QVERIFY(plugin::decodeState(linked.instance.save()).decks[0].voices[0].held == sound);
            for (std::optional<Preset>& deck : linked.scene.decks)
                deck = edited(*deck, "freeze=on gate=closed");
            for (const Capture& capture : report.captures)
                QVERIFY(applyCapture(capture, *linked.scene.decks[indexOf(capture.deck)]));
            linked.editor->load(linked.scene);
            linked.exchange();
            const plugin::PluginState state = linked.instance.state();
            QVERIFY(sound && state.decks[0].voices[0].held == sound && state.decks[1].voices[0].held == sound);
            QCOMPARE(state.playsB, crosses);

            linked.scene.decks[0]->voices[0].held = {}; // now that the editor has the sound, it can drop it
            linked.edit("freeze=off");
            linked.exchange();
            QVERIFY(linked.instance.state().decks[0].voices[0].held.isEmpty());
        }
    }

    void theEditorGetsAHostsFreezeWhileNoAudioRuns() {
        Linked linked;
        linked.instance.activate(rate);
        bounce(linked.instance, tones({440}, framesIn(0.4), framesIn(0.4)));
        for (const int id : {plugin::Freeze, plugin::GateClosed})
            linked.instance.values().setByHost(id, 1);
        plugin::Workers::doChoresIfRunning();
        QTRY_VERIFY(linked.instance.state().decks[0].voices[0].held);
        QCOMPARE(linked.exchange().captures.size(), 2);
    }

    void theEditorsKeysPlayUntilItCloses() {
        Linked linked;
        linked.instance.restore(stateWith(edited(holdingTones({440}), "keys=on")));
        linked.instance.activate(rate);
        bounce(linked.instance, StereoBuffer(480));
        linked.editor->playKey(72, 1);
        linked.exchange();
        VERIFY_ABOVE(PowerSpectrum(bounce(linked.instance, StereoBuffer(rate)).view()).shareBetween(840, 920), 0.9);
        linked.link.reset();
        QCOMPARE(peakLevel(during(bounce(linked.instance, StereoBuffer(2 * rate)), 1.5, 2)), 0.0);
    }

    void damagedStateIsToldAndOpeningTheEditorKeepsIt() {
        Linked linked;
        linked.instance.restore("{cut");
        ui::Report report = linked.exchange();
        linked.editor->load({.decks = {report.presets.value()[0], report.presets.value()[1]}, .watch = Scene::Watch{}});
        linked.editor->setBlend({}, false);
        QVERIFY(eventually([&] { return !report.notices.empty() || !(report = linked.exchange()).notices.empty(); }));
        VERIFY_CONTAINS(report.notices[0].text.c_str(), "cannot be read");
        linked.exchange();
        QCOMPARE(linked.instance.save(), "{cut");
    }

    void bothPicturesArriveAndAStoppedEditorHoldsNothingUp() {
        Linked linked;
        linked.instance.activate(rate);
        linked.editor->load(linked.scene);
        const StereoBuffer tone = tones({1000}, framesIn(0.2), framesIn(0.2));
        const auto showsTone = [](const ViewColumn::Levels& levels) {
            const auto row = static_cast<double>(std::ranges::max_element(levels) - levels.begin());
            return std::abs(viewHzAt(row / viewRows) - 1000) < 30;
        };
        QVERIFY(eventually([&] {
            bounce(linked.instance, tone);
            const ui::Report report = linked.exchange();
            return !report.columns.empty() && showsTone(report.columns.back().input) &&
                   showsTone(report.columns.back().envelope);
        }));
        for (int round = 0; round < 30; ++round) { // more than the socket holds
            bounce(linked.instance, tone);
            QTest::qSleep(5);
            QVERIFY(linked.link->exchange());
        }
    }
};

SPECTRAIL_TEST(EditorLinkTest)

} // namespace spectrail::test

#include "EditorLinkTest.moc"
