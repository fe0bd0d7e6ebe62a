#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/ClapHost.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

#include <cmath>
#include <cstdint>
#include <type_traits>

namespace spectrail::test {

class HostNotesTest : public QObject {
    Q_OBJECT

    using Note = ClapHost::Note;

    const Preset a880_ =
        edited(holdingTones({880}, "size=8192 window=2048 hop=512 purity=1"), "keys=on key-release=20");

    /// Messages of three bytes, in hexadecimal.
    static void send(auto& host, const QByteArray& hex) {
        const QByteArray bytes = QByteArray::fromHex(hex);
        for (int at = 0; at < bytes.size(); at += 3)
            host.sendMidi({static_cast<std::uint8_t>(bytes[at]), static_cast<std::uint8_t>(bytes[at + 1]),
                           static_cast<std::uint8_t>(bytes[at + 2])});
    }

    /// The notes that sound once all has settled, such as "60 67".
    static QString heard(auto& host) {
        const StereoBuffer output = bounce(host, StereoBuffer(framesIn(0.5)), {4800});
        const ConstStereoView settled = during(output, 0.3, 0.5);
        if (levelDb(settled) < -60)
            return "";
        const PowerSpectrum spectrum(settled);
        QStringList notes;
        for (int note = 36; note < 96; ++note)
            if (spectrum.shareBetween(880 * std::exp2((note - 60.5) / 12), 880 * std::exp2((note - 59.5) / 12)) > 0.1)
                notes << QString::number(note);
        return notes.isEmpty() ? "other notes" : notes.join(" ");
    }

    void inEachFormat(const auto& check) const {
        const auto run = [&](auto&& host) {
            host.restore(stateWith(a880_));
            check(host);
        };
        run(Lv2Host());
        run(Vst3Host());
        run(ClapHost());
    }

    /// At 120 beats a minute. `beat` is where the next block begins.
    template <class Host>
    static void moveTransport(Host& host, bool rolls, double beat, double secondsPlayed) {
        if constexpr (std::is_same_v<Host, Lv2Host>)
            host.sendPosition({{"frame", beat * rate / 2}, {"speed", rolls ? 1 : 0}});
        else
            host.song = {.tempoBpm = 120, .firstBeat = beat - 2 * secondsPlayed, .rolls = rolls};
    }

private slots:
    void channelsAreKeptApart_data() {
        QTest::addColumn<QByteArray>("first");
        QTest::addColumn<QByteArray>("second");
        QTest::addColumn<QString>("notes");
        const auto row = [](const char* name, const char* first, const char* second, const char* notes) {
            QTest::newRow(name) << QByteArray(first) << QByteArray(second) << QString(notes);
        };
        row("note-off", "903c7f 913c7f", "813c00", "60");
        row("wheel", "903c7f 91437f", "e10000", "60 65");
        row("pedal", "903c7f 91437f", "b1407f 803c00 814300", "67");
        row("all notes off", "903c7f 91437f", "b17b00", "60");
        row("reset", "903c7f 91437f e00000 e10000", "b17900", "58 67");
        row("range", "903c7f 91437f", "b16500 b16400 b1060c b1657f b1647f b10601 e10000 e00000", "55 58");
        row("a channel without notes", "903c7f 91437f", "bf407f ef0000 803c00 814300", "58 65");
    }

    void channelsAreKeptApart() {
        QFETCH(QByteArray, first);
        QFETCH(QByteArray, second);
        QFETCH(QString, notes);
        inEachFormat([&](auto& host) {
            send(host, first);
            bounce(host, StereoBuffer(64));
            send(host, second);
            QCOMPARE(heard(host), notes);
        });
    }

    void aStopOrAJumpReleasesThePedalAndTheWheel() {
        for (const bool stops : {true, false})
            inEachFormat([&](auto& host) {
                moveTransport(host, true, 8, 0);
                send(host, "b0407f e00000 903c7f 803c00 90437f");
                QCOMPARE(heard(host), "58 65");
                moveTransport(host, true, 9, 0.5); // it only plays on
                QCOMPARE(heard(host), "58 65");
                moveTransport(host, !stops, stops ? 10 : 8, 1);
                QCOMPARE(heard(host), "67");
            });
    }

    void aPedalThatTheHostSendsAgainAfterAJumpHolds() {
        inEachFormat([&](auto& host) {
            moveTransport(host, true, 0, 0);
            bounce(host, StereoBuffer(framesIn(0.1)));
            moveTransport(host, true, 16, 0.1);
            send(host, "b0407f 903c7f 803c00");
            QCOMPARE(heard(host), "60");
        });
    }

    void eventsInABlockOfNoFramesAreKept() {
        inEachFormat([&](auto& host) {
            StereoBuffer room(1);
            const StereoView none = room.view().first(0);
            send(host, "903c7f 90437f");
            host.process(none, none);
            QCOMPARE(heard(host), "60 67");
            send(host, "803c00 e00000");
            host.process(none, none);
            QCOMPARE(heard(host), "65");
        });
    }

    void aWildcardOfClapStandsForItsFieldAlone() {
        const auto after = [&](const Note& off) {
            ClapHost host;
            host.restore(stateWith(a880_));
            for (const Note& note : {Note{1, 0, 0, 60}, {2, 0, 0, 64}, {3, 0, 1, 64}, {4, 0, 1, 67}})
                host.sendNoteOn(note);
            host.sendNoteOff(off);
            return heard(host);
        };
        QCOMPARE(after({.channel = 1}), "60 64");
        QCOMPARE(after({.key = 64}), "60 67");
        QCOMPARE(after({.id = 4}), "60 64");
        QCOMPARE(after({.id = 9, .channel = 0, .key = 60}), "60 64 67");
        QCOMPARE(after({.channel = 5}), "60 64 67");
        QCOMPARE(after({.port = 1}), "60 64 67");
        QCOMPARE(after({}), "");
    }

    void aChokeOutweighsThePedalAndTheRelease() {
        ClapHost host;
        host.restore(stateWith(edited(a880_, "key-release=10000")));
        send(host, "b0407f");
        for (const Note& note : {Note{1, 0, 0, 60}, {2, 0, 0, 64}, {3, 0, 1, 67}})
            host.sendNoteOn(note);
        QCOMPARE(heard(host), "60 64 67");
        host.sendNoteOff({.id = 3});
        host.sendChoke({.id = 3});
        host.sendChoke({.key = 60});
        QCOMPARE(heard(host), "64");
        host.sendNoteOn({5, 0, 0, 60});
        QCOMPARE(heard(host), "60 64");
    }

    void aTuningExpressionMovesItsOwnNoteUntilItsKeyIsPressedAgain() {
        ClapHost host;
        host.restore(stateWith(a880_));
        host.sendNoteOn({1, 0, 0, 60});
        host.sendNoteOn({2, 0, 0, 64});
        host.sendTuning({.id = 2}, 7);
        QCOMPARE(heard(host), "60 71");
        host.sendTuning({.channel = 0}, -3);
        QCOMPARE(heard(host), "57 61");
        host.sendNoteOn({3, 0, 0, 64});
        QCOMPARE(heard(host), "57 64");
    }
};

SPECTRAIL_TEST(HostNotesTest)

} // namespace spectrail::test

#include "HostNotesTest.moc"
