import QtQuick
import Spectrail

// Frames its parent while something is dragged over `area`.
Rectangle {
    required property DropArea area

    visible: area.containsDrag
    anchors.fill: parent
    color: "transparent"
    border.color: Theme.accent
    border.width: 2
    radius: Theme.radius + 2
}
