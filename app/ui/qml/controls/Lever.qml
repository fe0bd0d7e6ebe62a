import QtQuick
import QtQuick.Layouts
import Spectrail

// A switch: something that stays on or off. `lit` is its state, which a view-model owns.
PushButton {
    id: root

    // A second, smaller line.
    property string detail

    implicitWidth: implicitContentWidth + 2 * horizontalPadding
    horizontalPadding: 4
    toggles: true
    Accessible.role: Accessible.CheckBox
    background: Item {
        FocusRing {
            visible: root.visualFocus
            anchors.margins: 0
        }
    }
    contentItem: RowLayout {
        spacing: Theme.gap

        Rectangle {
            Layout.alignment: root.label === "" ? Qt.AlignCenter : Qt.AlignVCenter
            implicitWidth: 28
            implicitHeight: 16
            radius: 8
            color: root.lit ? root.tint : root.hovered ? Qt.lighter(Theme.track, 1.25) : Theme.track

            Rectangle {
                x: root.lit ? 14 : 2
                y: 2
                width: 12
                height: 12
                radius: 6
                color: root.lit ? Theme.textOnFill : Theme.dimText
            }
        }
        Column {
            Layout.fillWidth: true
            visible: root.label !== ""

            Caption {
                text: root.label
                font.pixelSize: root.fontSize
            }
            TinyCaption {
                visible: text !== ""
                text: root.detail
            }
        }
    }
}
