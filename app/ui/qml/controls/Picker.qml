import QtQuick
import QtQuick.Layouts
import Spectrail

// A field that shows a name and opens a list.
PushButton {
    id: root

    property bool marked: false

    implicitWidth: 160
    contentItem: RowLayout {
        spacing: Math.min(Theme.gap, root.horizontalPadding - 4)

        Caption {
            Layout.fillWidth: true
            text: root.label
            font.pixelSize: root.fontSize
            font.weight: Font.Medium
        }
        Rectangle {
            visible: root.marked
            implicitWidth: 6
            implicitHeight: 6
            radius: 3
            color: root.tint
        }
        Glyph {
            name: "down"
            color: Theme.dimText
        }
    }
}
