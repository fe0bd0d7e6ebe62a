pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

PreviewSheet {
    id: root

    title: "Make a cloud"
    verb: "Make"
    width: 5 * (Math.max(72, Theme.cellWidth) + Theme.gap) + 112 + 2 * padding
    onOpened: {
        Studio.cloud.begin();
        knobs.itemAt(0).forceActiveFocus();
    }
    onAccepted: Studio.cloud.make()
    footer: Lever {
        objectName: "cloud-gate"
        visible: Studio.cloud.gateIsOpen
        text: "Copy the frozen sound"
        detail: lit ? "closes the gate" : "the copies start empty"
        tip: "The copies can get what is frozen now only if the gate is closed."
        tint: Theme.ice
        lit: Studio.cloud.closesGate
        onClicked: Studio.cloud.closesGate = !lit
    }
    content: [
        Row {
            Layout.alignment: Qt.AlignHCenter
            spacing: Theme.gap

            Repeater {
                id: knobs

                model: Studio.cloud.knobs.length
                delegate: SettingKnob {
                    required property int index

                    objectName: "cloud-" + control.label.toLowerCase()
                    control: Studio.cloud.knobs[index]
                }
            }
            Cell {
                implicitWidth: 112

                CellLabel { text: "Chord" }
                Choice {
                    objectName: "cloud-chord"
                    y: 15 + (Theme.knobSize - height) / 2
                    width: parent.width
                    height: 24
                    name: "Chord"
                    tip: "The voices take the notes of this chord in turn, above the pitch that they have."
                    options: Studio.cloud.chords
                    current: Studio.cloud.chord
                    onChosen: value => Studio.cloud.chord = value
                }
            }
        },
        // Its height is fixed, so that no knob moves while it is turned.
        Note {
            objectName: "cloud-note"
            Layout.preferredHeight: 3.6 * font.pixelSize * lineHeight
            text: Studio.cloud.summary + " " + (Studio.cloud.warning || "You hear the cloud while you adjust it.")
            color: Studio.cloud.warning ? Theme.warning : Theme.dimText
            fontSizeMode: Text.Fit
            minimumPixelSize: 9
            verticalAlignment: Text.AlignTop
        }
    ]
}
