pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Spectrail

// What plays the voices that have keys, while the preset has any.
Panel {
    id: root

    visible: Studio.voices.haveKeys
    implicitHeight: 80
    Accessible.role: Accessible.Grouping
    Accessible.name: "Keys"

    RowLayout {
        anchors.fill: parent
        anchors.margins: 3
        anchors.leftMargin: Theme.gap
        anchors.rightMargin: 10
        spacing: Theme.gap

        Repeater {
            model: ["key-attack", "key-release"]
            delegate: Knob {
                required property string modelData

                Layout.fillWidth: false
                implicitWidth: 76
                implicitHeight: 74
                key: modelData
            }
        }
        Piano {
            id: piano
            objectName: "piano"
            Layout.fillWidth: true
            Layout.fillHeight: true
            Layout.margins: 5
            onPlayed: (note, down) => Studio.decks.playKey(note, down)
        }
        Note {
            Layout.fillWidth: false
            Layout.preferredWidth: 170
            font.pixelSize: Theme.smallFont
            text: piano.activeFocus ? "Play with the letters. Left and Right change the octave, and Esc leaves."
                                    : "Play with MIDI or the mouse. Click a key to play with the letters."
        }
    }
}
