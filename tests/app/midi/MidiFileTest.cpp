#include "app/midi/MidiFile.h"
#include "tests/support/Checks.h"
#include "tests/support/MidiBytes.h"
#include "tests/support/Riff.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QStringList>

#include <cmath>

namespace spectrail::test {

class MidiFileTest : public QObject {
    Q_OBJECT

    /// "seconds:value:velocity" of each event.
    QString read(const QByteArray& bytes) const {
        writeBytes(folder_ / "song.mid", bytes);
        QStringList texts;
        for (const auto& [seconds, event] : readMidiFile(folder_ / "song.mid"))
            texts << QString("%1:%2:%3").arg(seconds).arg(event.value).arg(std::round(127 * event.velocity));
        return texts.join(" ");
    }

    Scratch folder_;

private slots:
    void format0WithRunningStatusSysexAndThePedal() {
        QCOMPARE(read(midiFileOf(0, {"00 ff0000  00 f0 02 7ef7  00 903c7f  60 4020  00 b0407f  60 803c40  00 904000  "
                                     "00 e00060 60 b04000"})),
                 "0:60:127 0.5:64:32 0.5:1:0 1:60:0 1:64:0 1:0.5:0 1.5:0:0");
    }

    void theTempoOfOneTrackMovesTheNotesOfAll() {
        QCOMPARE(
            read(midiFileOf(1, {"00 ff5103 0f4240  60 ff5103 03d090", "30 903c40  60 3c00", "8140 954340  60 4300"})),
            "0.5:60:64 1.125:60:0 1.25:67:64 1.5:67:0");
    }

    void timeCodeIgnoresTheTempo() {
        QCOMPARE(read(midiFileOf(0, {"00 ff5103 0f4240  64 903c40  64 3c00"}, "e728")), "0.1:60:64 0.2:60:0");
    }

    void aNoteThatIsLeftDownEndsWithTheFile() {
        QCOMPARE(read(midiFileOf(0, {"00 903c40  60 ff0100"})), "0:60:64 0.5:1:0");
    }

    void runningStatusOutlastsMetaAndSystemEvents() {
        for (const QByteArray between : {"ff060141", "f0027ef7", "f701f8", "f8", "fe", "f101", "f20102", "f301", "f6"})
            QCOMPARE(read(midiFileOf(0, {"00 903c40  30" + between + "30 3c00"})), "0:60:64 0.5:60:0");
    }

    void unknownChunksAndARiffWrapperArePassedOver() {
        const QByteArray bare = midiFileOf(1, {"00 903c40", "60 803c00"});
        const QByteArray unknown("XFIH\0\0\0\5MTrk!", 13);
        const QByteArray wrapped =
            riffChunk("RIFF", "RMID" + riffChunk("DISP", "odd") + riffChunk("data", bare) + riffChunk("LIST", "INFO"));
        for (const QByteArray& bytes :
             {QByteArray(bare).insert(14, unknown), QByteArray(bare).insert(bare.lastIndexOf("MTrk"), unknown),
              QByteArray(bare + unknown).replace(11, 1, "\3"), QByteArray(bare + "\x1A\x1A"), wrapped})
            QCOMPARE(read(bytes), "0:60:64 0.5:60:0");
        VERIFY_THROWS(read(wrapped.first(40)), "cut short");
    }

    void aNoteIsLeftDownUnlessItsOwnChannelEndsIt() {
        QCOMPARE(read(midiFileOf(0, {"00 903c40  00 913c40  60 813c00"})), "0:60:64 0:60:64 0.5:60:0 0.5:1:0");
    }

    void badFilesAreNamedWithTheCause() {
        VERIFY_THROWS(read("RIFF and so on"), "song.mid\". It is not a standard MIDI file");
        VERIFY_THROWS(read(midiFileOf(2, {""})), "format 2");
        VERIFY_THROWS(read(midiFileOf(0, {"00 903c40"}, "0000")), "damaged");
        VERIFY_THROWS(read(midiFileOf(0, {"ffffff7f 903c40"})), "longer than a day");
        const QByteArray whole = midiFileOf(1, {"00 ff5103 0f4240", "00 f0 02 7ef7  30 903c40  60 3c00"});
        for (int length = 4; length < whole.size(); ++length)
            VERIFY_THROWS(read(whole.first(length)), "song.mid");
    }

    void noChangedByteCrashesIt() {
        const QByteArray whole =
            midiFileOf(1, {"00 ff5103 0f4240 00 ff5804 04021808", "00 f0 02 7ef7  30 903c40  60 3c00"});
        int refused = 0;
        for (int at = 0; at < whole.size(); ++at)
            for (const int value : {0x00, 0x7F, 0x80, 0xF0, 0xF7, 0xFF}) {
                QByteArray damaged = whole;
                damaged[at] = static_cast<char>(value);
                refused += thrownBy([&] { read(damaged); }).contains("song.mid") ? 1 : 0;
            }
        VERIFY_BETWEEN(refused, 100, 6.0 * whole.size() - 20);
    }
};

SPECTRAIL_TEST(MidiFileTest)

} // namespace spectrail::test

#include "MidiFileTest.moc"
