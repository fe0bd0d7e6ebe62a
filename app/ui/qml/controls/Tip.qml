import QtQuick
import QtQuick.Controls.Basic
import Spectrail

ToolTip {
    id: root

    delay: 700
    padding: Theme.padding
    width: Math.min(implicitWidth, 320)
    contentItem: Caption {
        text: root.text
        wrapMode: Text.Wrap
    }
    background: Rectangle {
        color: Theme.hover
        border.color: Theme.track
        radius: Theme.radius
    }
}
