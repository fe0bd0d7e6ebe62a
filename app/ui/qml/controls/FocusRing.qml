import QtQuick
import Spectrail

Rectangle {
    anchors.fill: parent
    anchors.margins: -2
    color: "transparent"
    border.color: Theme.text
    radius: Theme.radius + 2
}
