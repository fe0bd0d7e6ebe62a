pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

Item {
    id: root

    implicitHeight: 20

    Repeater {
        model: Studio.views.timeTicks
        delegate: TinyCaption {
            required property var modelData

            x: Math.round(modelData.at * root.width - width / 2)
            height: root.height
            text: modelData.label
            color: Theme.faintText
        }
    }
    TinyCaption {
        anchors.right: parent.right
        height: root.height
        text: Studio.views.paused ? "paused" : "now"
        color: Studio.views.paused ? Theme.warning : Theme.faintText
    }
}
