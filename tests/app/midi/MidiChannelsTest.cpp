#include "app/midi/MidiFile.h"
#include "engine/motion/Keys.h"
#include "tests/support/Checks.h"
#include "tests/support/MidiBytes.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

namespace spectrail::test {

class MidiChannelsTest : public QObject {
    Q_OBJECT

    Scratch folder_;

private slots:
    void soundingNotes_data() {
        QTest::addColumn<QByteArray>("messages");
        QTest::addColumn<QString>("notes");
        const auto row = [](const char* name, const char* messages, const char* notes) {
            QTest::newRow(name) << QByteArray(messages) << QString(notes);
        };
        row("one pitch on two channels", "903c7f 913c7f 813c00", "60");
        row("a note-off of a channel without notes", "903c7f 853c00", "60");
        row("the wheel", "903c7f 91437f e10000", "60 65");
        row("the wheel before the first note", "903c7f e10000 91437f", "60 65");
        row("the pedal", "903c7f 91437f b1407f 803c00 814300", "67");
        row("another channel's pedal going up", "b0407f 903c7f 803c00 91437f b14000", "60 67");
        row("all notes off", "903c7f 91437f b17b00", "60");
        row("all sound off under a shared pedal", "bf407f 903c7f 91437f b17800", "60");
        row("a separate pedal", "903c7f 91437f bf407f 803c00 814300", "60 67");
        row("a separate pedal going up", "903c7f 91437f bf407f 803c00 bf4000", "67");
        row("a separate wheel adds to a channel's own", "903c7f 91437f e10000 ef0020", "59 64");
        row("separate wheels do not add up", "903c7f ed0000 ee0000 ef0000", "58");
        row("a separate all notes off", "903c7f 91437f bf7b00", "");
        row("a reset", "903c7f 91437f 91487f e00000 e10000 b1407f 814800 b17900", "58 67");
        row("a separate reset", "903c7f 90437f e00000 b0407f 804300 bf7900", "60");
        row("the resets that begin a track", "903c7f e00000 e10000 b17900 b17b00 91437f", "58 67");
        row("the range", "b06500 b06400 b0060c b02632 903c7f 91437f e00000 e10000", "47.5 65");
        row("the range outlasts a reset", "b06500 b06400 b0060c b07900 b00601 903c7f e00000", "48");
        row("other parameters", "b00607 b06500 b06401 b00640 b06400 b06301 b06208 b00609 903c7f e00000", "58");
        row("an MPE zone", "b06500 b06406 b0060f 90307f 913c7f e20050 92437f e00000 e30000", "46 58 77");
        row("the range of an MPE zone", "b06500 b06406 b0060f b16500 b16400 b10618 92437f e20000", "43");
    }

    void soundingNotes() {
        QFETCH(QByteArray, messages);
        QFETCH(QString, notes);
        writeBytes(folder_ / "song.mid", midiFileOf(0, {"00" + messages.replace(' ', " 00") + " 60 ff0100"}));
        Keyboard keyboard;
        NoteLevels levels;
        for (const auto& [seconds, event] : readMidiFile(folder_ / "song.mid"))
            if (seconds == 0) {
                keyboard.play(event);
                levels.follow(keyboard, {}, 0);
            }
        const Notes sounding = levels.at(100);
        QStringList found;
        for (int index = 0; index < sounding.count; ++index)
            found << QString::number(middleC + sounding.each[index].semitones);
        found.sort();
        QCOMPARE(found.join(" "), notes);
    }
};

SPECTRAIL_TEST(MidiChannelsTest)

} // namespace spectrail::test

#include "MidiChannelsTest.moc"
