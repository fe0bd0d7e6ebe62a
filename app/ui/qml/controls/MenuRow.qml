import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Spectrail

MenuItem {
    id: root

    readonly property Command command: action as Command
    property bool ticked: command?.on ?? false

    objectName: command ? "command:" + text : ""
    implicitHeight: 28
    leftPadding: 6
    rightPadding: 10
    Accessible.checked: ticked
    background: Rectangle {
        color: root.highlighted ? Theme.track : "transparent"
        radius: Theme.radius - 1
    }
    contentItem: RowLayout {
        opacity: root.enabled ? 1 : 0.4
        spacing: Theme.gap

        Glyph {
            name: root.ticked ? "check" : ""
            color: Theme.accent
        }
        Caption {
            Layout.fillWidth: true
            text: root.text
        }
        Caption {
            text: root.command?.keys ?? ""
            color: Theme.dimText
        }
    }
}
