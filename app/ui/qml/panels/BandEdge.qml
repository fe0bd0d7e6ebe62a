import QtQuick
import Spectrail

// The low or high cut, as a line to drag. What it removes is veiled. Outside the view, only its tag is left to drag.
Item {
    id: root

    required property bool high
    required property real place
    readonly property bool inView: place > -0.001 && place < 1.001
    readonly property real edgeY: Math.round(Math.max(0, Math.min(1, place)) * height)

    anchors.fill: parent

    Rectangle {
        y: root.high ? 0 : root.edgeY
        width: root.width
        height: root.high ? root.edgeY : root.height - root.edgeY
        color: Theme.veil
        opacity: 0.8
    }
    Rectangle {
        visible: root.inView
        y: Math.min(root.edgeY, root.height - 1)
        width: root.width
        height: 1
        color: Theme.accent
        opacity: area.containsMouse || area.pressed ? 1 : 0.4
    }
    Tag {
        id: tag

        x: 4
        y: Math.max(2, Math.min(root.edgeY - height / 2, root.height - height - 2))
        text: (root.high ? "high cut" : "low cut") + (root.inView ? "" : root.place < 0 ? " ↑" : " ↓")
        textColor: area.containsMouse || area.pressed ? Theme.accent : Theme.dimText
    }
    GestureArea {
        id: area

        objectName: root.high ? "high-edge" : "low-edge"
        frame: root
        y: tag.y + 3
        width: root.inView ? root.width : tag.x + tag.width
        height: tag.height - 6
        cursorShape: Qt.SizeVerCursor
        onDragged: place => Studio.decay.moveEdge(root.high, place.y)

        Tip {
            visible: area.containsMouse && !area.pressed && area.mouseX < tag.x + tag.width
            text: `Drag to remove the tail ${root.high ? "above" : "below"} this frequency.`
        }
    }
}
