import QtQuick
import Spectrail

// The face of a knob.
Item {
    id: root

    property real position
    property real origin
    // The lowest and the highest position among the voices that it moves.
    property point span
    // The positions between which modulators move it, and where they have it now, or a negative number.
    property point reach
    property real positionInForce: -1
    property bool followsCurve: false
    readonly property bool modulated: reach.y > reach.x
    readonly property real radius: (width - arcWidth) / 2
    readonly property real ringRadius: width / 2 + 2
    readonly property int bleed: 4
    readonly property real arcWidth: Math.max(3, width / 15)
    readonly property real inset: arcWidth + 4

    // In a sketch, which is larger than the face by `bleed` on each side.
    function placeAt(place: real, distance: real): point {
        const angle = (135 + 270 * place) * Math.PI / 180;
        return Qt.point(width / 2 + bleed + distance * Math.cos(angle), height / 2 + bleed + distance * Math.sin(angle));
    }

    function pointAt(place: real, distance: real): string {
        const at = placeAt(place, distance);
        return at.x.toFixed(2) + " " + at.y.toFixed(2);
    }

    function arc(from: real, to: real, radius: real): string {
        if (to - from < 0.002)
            return "";
        return `M${pointAt(from, radius)} A${radius} ${radius} 0 ${to - from > 2 / 3 ? 1 : 0} 1 ${pointAt(to, radius)}`;
    }

    Sketch {
        anchors.fill: parent
        anchors.margins: -root.bleed
        path: root.arc(0, 1, root.radius)
        color: Theme.track
        lineWidth: root.arcWidth
    }
    Sketch {
        anchors.fill: parent
        anchors.margins: -root.bleed
        path: root.arc(Math.min(root.origin, root.position), Math.max(root.origin, root.position), root.radius)
        color: root.followsCurve ? Theme.motion : Theme.accent
        lineWidth: root.arcWidth
    }
    Sketch {
        objectName: "span"
        visible: root.span.y > root.span.x
        anchors.fill: parent
        anchors.margins: -root.bleed
        path: root.arc(root.span.x - 0.002, root.span.y + 0.002, root.width / 2 - root.inset + 1.5)
        color: Theme.text
        lineWidth: 2
    }
    Rectangle {
        anchors.fill: parent
        anchors.margins: root.inset
        radius: width / 2
        border.color: Theme.track
        gradient: Gradient {
            GradientStop { position: 0; color: Theme.track }
            GradientStop { position: 1; color: Theme.raised }
        }
    }
    Sketch {
        anchors.fill: parent
        anchors.margins: -root.bleed
        path: `M${root.pointAt(root.position, root.width / 8)} L${root.pointAt(root.position, root.width / 2 - root.inset - 3)}`
        lineWidth: Math.max(2, root.width / 28)
    }
    Sketch {
        objectName: "ring"
        visible: root.modulated
        anchors.fill: parent
        anchors.margins: -root.bleed
        path: root.arc(root.reach.x, root.reach.y, root.ringRadius)
        color: Theme.motion
    }
    Rectangle {
        readonly property point centre: root.placeAt(root.positionInForce, root.ringRadius)

        objectName: "value-in-force"
        visible: root.positionInForce >= 0
        x: centre.x - root.bleed - width / 2
        y: centre.y - root.bleed - height / 2
        width: 6
        height: 6
        radius: 3
        color: Theme.motion
    }
}
