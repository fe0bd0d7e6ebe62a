import QtQuick
import Spectrail

// A heading that is one of several to choose from.
PushButton {
    id: root

    implicitWidth: implicitContentWidth + 12
    implicitHeight: 24
    horizontalPadding: 6
    toggles: true
    Accessible.role: Accessible.PageTab
    contentItem: Heading {
        text: root.label
        color: root.lit || root.hovered ? Theme.text : Theme.dimText
    }
    background: Item {
        Rectangle {
            visible: root.lit
            x: 6
            y: root.height - 4
            width: root.width - 13
            height: 2
            radius: 1
            color: Theme.accent
        }
        FocusRing {
            visible: root.visualFocus
            anchors.margins: 0
        }
    }
}
