import QtQuick
import Spectrail

// The face of a knob.
Item {
    id: root

    property real position
    property real origin
    readonly property real radius: width / 2 - 2

    function pointAt(place: real, distance: real): string {
        const angle = (135 + 270 * place) * Math.PI / 180;
        return (width / 2 + distance * Math.cos(angle)).toFixed(2) + " " + (height / 2 + distance * Math.sin(angle)).toFixed(2);
    }

    function arc(from: real, to: real): string {
        if (to - from < 0.002)
            return "";
        return `M${pointAt(from, radius)} A${radius} ${radius} 0 ${to - from > 2 / 3 ? 1 : 0} 1 ${pointAt(to, radius)}`;
    }

    implicitWidth: 42
    implicitHeight: 42

    Sketch {
        anchors.fill: parent
        path: root.arc(0, 1)
        color: Theme.track
        lineWidth: 3
    }
    Sketch {
        anchors.fill: parent
        path: root.arc(Math.min(root.origin, root.position), Math.max(root.origin, root.position))
        color: Theme.accent
        lineWidth: 3
    }
    Rectangle {
        anchors.fill: parent
        anchors.margins: 7
        radius: width / 2
        color: Theme.raised
        border.color: Theme.line
    }
    Sketch {
        anchors.fill: parent
        path: `M${root.pointAt(root.position, 5)} L${root.pointAt(root.position, root.radius - 8)}`
        lineWidth: 2
    }
}
