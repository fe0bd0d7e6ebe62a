import QtQuick
import Spectrail

// A horizontal level, from 0 at -60 dBFS to 1.
Rectangle {
    id: root

    property real level

    implicitWidth: 80
    implicitHeight: 4
    radius: height / 2
    color: Theme.line

    Rectangle {
        width: Math.round(root.level * root.width)
        height: root.height
        radius: root.radius
        color: root.level > 0.99 ? Theme.danger : root.level > 0.9 ? Theme.warning : Theme.meter
    }
}
