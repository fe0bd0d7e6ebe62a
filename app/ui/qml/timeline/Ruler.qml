pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// The timeline's time axis, with the source on it. Click to jump, and drag to set the loop region.
Rectangle {
    id: root

    readonly property Transport transport: Studio.transport
    readonly property Lanes lanes: Studio.lanes
    // As in LanePlot.
    readonly property int margin: 6
    readonly property real pixelsPerSecond: Math.max(width - 2 * margin, 1) / lanes.viewSeconds
    readonly property real playheadX: xOf(transport.time)
    readonly property bool showsPlayhead: playheadX >= 0 && playheadX <= width
    // The least of 1, 2 or 5 times a power of ten that leaves room for the labels.
    readonly property real tickSeconds: {
        const least = 64 / pixelsPerSecond;
        const power = Math.pow(10, Math.floor(Math.log10(least)));
        return power * [1, 2, 5, 10].find(factor => factor * power >= least);
    }
    // Screen readers look for these by name.
    readonly property real value: transport.time
    readonly property real minimumValue: 0
    readonly property real maximumValue: transport.length
    readonly property real stepSize: tickSeconds

    function xOf(seconds: real): real {
        return margin + (seconds - lanes.viewStart) * pixelsPerSecond;
    }

    function secondsAt(x: real): real {
        return Math.max(0, Math.min(transport.length, lanes.viewStart + (x - margin) / pixelsPerSecond));
    }

    function setRegion(from: real, to: real): void {
        if (!transport.still)
            transport.setRegion(from / transport.slowdown, to / transport.slowdown);
    }

    function step(steps: int, modifiers: int): void {
        const seconds = stepSize / (modifiers & Qt.ShiftModifier ? 10 : 1);
        transport.jumpTo((Math.round(value / seconds) + steps) * seconds);
        lanes.reveal(value);
    }

    objectName: "ruler"
    color: Theme.well
    radius: Theme.radius - 1
    clip: true
    activeFocusOnTab: true
    Accessible.role: Accessible.Slider
    Accessible.name: "Position in the timeline, in seconds"
    Accessible.onIncreaseAction: step(1, 0)
    Accessible.onDecreaseAction: step(-1, 0)
    Keys.onLeftPressed: event => step(-1, event.modifiers)
    Keys.onRightPressed: event => step(1, event.modifiers)
    Keys.onUpPressed: setRegion(value, transport.loopEnd * transport.slowdown || transport.length)
    Keys.onDownPressed: setRegion(transport.loopStart * transport.slowdown, value)
    Keys.onDeletePressed: setRegion(0, 0)

    Rectangle {
        readonly property real from: area.dragging ? Math.min(area.fromX, area.toX) : root.xOf(root.transport.loopStart * root.transport.slowdown)
        readonly property real to: area.dragging ? Math.max(area.fromX, area.toX) : root.xOf(root.transport.loopEnd * root.transport.slowdown)

        visible: !root.transport.still
        x: Math.max(from, 0)
        width: Math.min(to, root.width) - x
        height: root.height
        color: Theme.accent
        opacity: root.transport.looping || area.dragging ? 0.22 : 0.08
    }
    Waveform {
        anchors.fill: parent
        anchors.leftMargin: root.margin
        anchors.rightMargin: root.margin
        anchors.topMargin: 13
        anchors.bottomMargin: 2
        visible: !root.transport.still
        transport: root.transport
        fromSeconds: root.lanes.viewStart / root.transport.slowdown
        toSeconds: (root.lanes.viewStart + root.lanes.viewSeconds) / root.transport.slowdown
        color: Theme.faintText
    }
    Repeater {
        model: Math.ceil(Math.max(root.width, 0) / 64) + 1
        delegate: Rectangle {
            id: tick

            required property int index
            readonly property real seconds: (Math.ceil(root.lanes.viewStart / root.tickSeconds) + index) * root.tickSeconds

            x: Math.round(root.xOf(seconds))
            visible: x < root.width
            width: 1
            height: root.height
            color: Theme.grid

            TinyCaption {
                x: 4
                visible: tick.x + x + width < root.width
                text: root.tickSeconds >= 10 && root.transport.length >= 120 ? Theme.clock(tick.seconds, Infinity)
                    : tick.seconds.toFixed(Math.max(0, -Math.floor(Math.log10(root.tickSeconds) + 0.01))) + " s"
                color: Theme.dimText
            }
        }
    }
    Rectangle {
        x: root.playheadX
        visible: root.showsPlayhead
        width: 1
        height: root.height
        color: Studio.writer.on ? Theme.danger : Theme.accent
    }
    FocusRing {
        id: ring

        anchors.margins: 0
    }
    RegionArea {
        id: area

        onPressedChanged: ring.focusWithoutRing()
        onJumped: x => root.transport.jumpTo(root.secondsAt(x))
        onRegionChosen: (from, to) => root.setRegion(root.secondsAt(from), root.secondsAt(to))
        onWheel: wheel => {
            if (wheel.angleDelta.x !== 0 || wheel.modifiers & Qt.ShiftModifier)
                root.lanes.scrollTo(root.lanes.viewStart - (wheel.angleDelta.x || wheel.angleDelta.y) / root.pixelsPerSecond);
            else
                root.lanes.zoom(Math.pow(1.5, wheel.angleDelta.y / 120), root.secondsAt(wheel.x));
        }
    }
    Tip {
        visible: area.containsMouse && !area.pressed
        text: "Click to jump, and drag a region. The wheel zooms, and with Shift it scrolls."
    }
}
