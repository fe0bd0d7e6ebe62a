#pragma once

#include <QByteArray>
#include <QByteArrayList>

namespace spectrail::test {

/// A standard MIDI file with 96 ticks a beat. Each track is given in hexadecimal, without its end.
inline QByteArray midiFileOf(int format, const QByteArrayList& tracks, const QByteArray& division = "0060") {
    const auto number = [](qsizetype value, int digits) {
        return QByteArray::number(value, 16).rightJustified(digits, '0');
    };
    QByteArray bytes =
        "MThd" + QByteArray::fromHex("00000006" + number(format, 4) + number(tracks.size(), 4) + division);
    for (const QByteArray& track : tracks) {
        const QByteArray events = QByteArray::fromHex(track + "00 ff2f00");
        bytes += "MTrk" + QByteArray::fromHex(number(events.size(), 8)) + events;
    }
    return bytes;
}

} // namespace spectrail::test
