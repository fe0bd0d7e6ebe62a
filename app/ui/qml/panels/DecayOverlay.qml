pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Controls.Basic
import Spectrail

// The decay time at each frequency, with its points and the band's edges.
Item {
    id: root

    readonly property string linePath: "M" + Array.from(Studio.decay.line, place => `${(place.x * width).toFixed(1)} ${(place.y * height).toFixed(1)}`).join(" L")

    BandEdge {
        high: true
        place: Studio.decay.highCutY
    }
    BandEdge {
        high: false
        place: Studio.decay.lowCutY
    }
    Sketch {
        anchors.fill: parent
        path: root.linePath
        color: Theme.veil
        lineWidth: 5
    }
    Sketch {
        anchors.fill: parent
        path: root.linePath
        color: Theme.accent
        lineWidth: 2
    }
    Tag {
        readonly property point place: Array.from(Studio.decay.line).pop()

        x: Math.max(60, Math.min(place.x * root.width + 6, root.width - width - 4))
        y: root.height - height - 2
        text: Studio.decay.points.count === 0 ? "decay: double-click to draw it" : "decay"
        textColor: Theme.accent
    }
    Repeater {
        model: Studio.decay.ticks
        delegate: Tag {
            required property var modelData

            x: Math.round(modelData.at * root.width - width / 2)
            y: 2
            text: modelData.label
            textColor: Theme.accent
        }
    }
    Repeater {
        model: Studio.decay.points
        delegate: Rectangle {
            id: handle

            required property int index
            required property real atX
            required property real atY
            required property string label

            function nudge(across: real, down: real): void {
                Studio.decay.movePoint(index, atX + across, atY + down);
            }

            objectName: "decay-point" + index
            x: atX * root.width - width / 2
            y: atY * root.height - height / 2
            width: 12
            height: 12
            radius: 6
            color: activeFocus || area.containsMouse ? Theme.text : Theme.accent
            border.color: Theme.well
            border.width: 2
            activeFocusOnTab: true
            Accessible.role: Accessible.Grip
            Accessible.name: "Decay " + label
            Accessible.onIncreaseAction: nudge(0.01, 0)
            Accessible.onDecreaseAction: nudge(-0.01, 0)
            Keys.onLeftPressed: nudge(-0.01, 0)
            Keys.onRightPressed: nudge(0.01, 0)
            Keys.onUpPressed: nudge(0, -0.01)
            Keys.onDownPressed: nudge(0, 0.01)
            Keys.onDeletePressed: Studio.decay.removePoint(index)

            Tag {
                visible: handle.activeFocus || area.containsMouse || area.pressed
                x: handle.atX > 0.7 ? -width - 6 : 18
                y: -3
                text: handle.label
            }
            GestureArea {
                id: area

                anchors.fill: parent
                anchors.margins: -5
                frame: root
                cursorShape: Qt.SizeAllCursor
                onDragged: place => Studio.decay.movePoint(handle.index, place.x, place.y)
                onDoubleClicked: {
                    Studio.document.endGesture(area);
                    Studio.decay.removePoint(handle.index);
                }
            }
        }
    }
}
