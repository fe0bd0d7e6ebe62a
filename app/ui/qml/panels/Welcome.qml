pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// Stands in the empty views until the first sound.
Panel {
    id: root

    required property AppCommands commands

    width: column.implicitWidth + (Theme.low ? 28 : 56)
    height: column.implicitHeight + (Theme.low ? 16 : 44)
    border.color: Theme.line

    ColumnLayout {
        id: column

        anchors.centerIn: parent
        spacing: Theme.low ? 6 : 12

        Caption {
            Layout.alignment: Qt.AlignHCenter
            text: Studio.transport.liveInput ? "Waiting for sound at the input" : "Press Play, or pick a sound"
            font.pixelSize: Theme.largeFont
            font.weight: Font.DemiBold
        }
        RowLayout {
            Layout.alignment: Qt.AlignHCenter

            Repeater {
                model: Studio.transport.demos
                delegate: PushButton {
                    required property int index
                    required property string modelData

                    objectName: "demo" + index
                    glyph: "play"
                    glyphColor: Theme.accent
                    text: modelData
                    tip: "Play this demo sound."
                    onClicked: Studio.transport.playDemo(index)
                }
            }
            PushButton {
                text: "Open a file…"
                tip: "Any common audio format works."
                command: root.commands.open
            }
        }
        Caption {
            Layout.alignment: Qt.AlignHCenter
            text: "You can also drop a sound or a preset anywhere on this window."
            color: Theme.dimText
        }
    }
}
