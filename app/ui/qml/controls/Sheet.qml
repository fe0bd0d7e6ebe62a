import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import QtQuick.Templates as T
import Spectrail

// A modal panel with a title. Escape or a click outside closes it.
Popup {
    id: root

    property alias title: heading.text
    default property alias body: column.data

    anchors.centerIn: T.Overlay.overlay
    width: 460
    padding: 18
    modal: true
    focus: true
    T.Overlay.modal: Rectangle { color: "#80050608" }
    background: Panel {
        border.color: Theme.track

        PopupName {
            popup: root
            value: root.title
        }
    }

    ColumnLayout {
        id: column

        anchors.fill: parent
        spacing: Theme.low ? 8 : 12

        RowLayout {
            Caption {
                id: heading

                Layout.fillWidth: true
                font.pixelSize: Theme.largeFont
                font.weight: Font.DemiBold
            }
            PushButton {
                implicitHeight: 24
                flat: true
                glyph: "close"
                tip: "Close"
                onClicked: root.close()
            }
        }
    }
}
