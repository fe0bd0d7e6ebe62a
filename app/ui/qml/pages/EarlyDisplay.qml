pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// The echoes or the dense field over time: the left channel upwards, and the right downwards.
Rectangle {
    id: root

    readonly property real reach: height / 2 - 16

    function xOf(time: real): real {
        return 22 + time * (width - 34);
    }

    // Of a curve and its mirror image.
    function outline(points: var): string {
        const side = sign => Array.from(points, point => `${xOf(point.x).toFixed(2)} ${(height / 2 + sign * point.y * reach).toFixed(2)}`);
        return points.length > 0 ? `M${side(-1).concat(side(1).reverse()).join(" L")} Z` : "";
    }

    color: Theme.well
    radius: Theme.radius - 1
    Accessible.role: Accessible.Graphic
    Accessible.name: "Echo pattern"
    Accessible.description: Studio.early.caption

    Rectangle {
        y: root.height / 2
        width: root.width
        height: 1
        color: Theme.line
    }
    Sketch {
        anchors.fill: parent
        visible: path !== ""
        path: root.outline(Studio.early.tail)
        color: Theme.faintText
        fill: Qt.rgba(color.r, color.g, color.b, 0.2)
        filled: true
    }
    Sketch {
        objectName: "field"
        anchors.fill: parent
        visible: path !== ""
        path: root.outline(Studio.early.field)
        color: Theme.accent
        fill: Qt.rgba(color.r, color.g, color.b, 0.35)
        filled: true
    }
    TinyCaption {
        visible: Studio.early.tail.length > 0
        x: root.width - width - 18
        y: root.height / 2 - 18
        text: "Tail"
    }
    Repeater {
        model: ["L", "R"]

        delegate: TinyCaption {
            required property int index
            required property string modelData

            x: 7
            y: root.height / 2 - 18 + 22 * index
            text: modelData
            color: Theme.faintText
        }
    }
    TinyCaption {
        x: root.width - width - 7
        y: root.height - height - 3
        text: Studio.early.caption
        color: Theme.faintText
    }
    Repeater {
        model: Studio.early.taps
        delegate: Rectangle {
            required property real time
            required property real leftGain
            required property real rightGain

            x: Math.round(root.xOf(time))
            y: root.height / 2 - leftGain * root.reach
            width: 2
            height: 1 + (leftGain + rightGain) * root.reach
            color: Theme.accent
        }
    }
}
