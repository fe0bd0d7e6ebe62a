import QtQuick
import Spectrail

// Click to seek, drag to set the loop region, and double-click to clear it. At Still, a drag scrubs.
Rectangle {
    id: root

    readonly property Transport transport: Studio.transport
    readonly property real pixelsPerSecond: width / Math.max(transport.extent, 0.001)
    readonly property real regionFrom: area.dragging ? Math.min(area.fromX, area.toX) : Math.min(transport.loopStart * pixelsPerSecond, width)
    readonly property real regionTo: area.dragging ? Math.max(area.fromX, area.toX) : Math.min(transport.loopEnd * pixelsPerSecond, width)
    // Screen readers look for these by name.
    readonly property real value: transport.position
    readonly property real minimumValue: 0
    readonly property real maximumValue: transport.extent
    readonly property real stepSize: transport.extent / 20

    objectName: "waveform"
    color: Theme.well
    radius: Theme.radius - 1
    activeFocusOnTab: true
    Accessible.role: Accessible.Slider
    Accessible.name: "Position in the file, in seconds"
    Accessible.onIncreaseAction: transport.seek(value + stepSize)
    Accessible.onDecreaseAction: transport.seek(value - stepSize)
    Keys.onLeftPressed: transport.seek(value - stepSize)
    Keys.onRightPressed: transport.seek(value + stepSize)
    Keys.onUpPressed: transport.setRegion(transport.position, transport.loopEnd || transport.extent)
    Keys.onDownPressed: transport.setRegion(transport.loopStart, transport.position)
    Keys.onDeletePressed: transport.setRegion(0, 0)

    Rectangle {
        x: root.regionFrom
        width: root.regionTo - root.regionFrom
        height: root.height
        color: Theme.accent
        opacity: root.transport.looping || area.dragging ? 0.22 : 0.08
    }
    Waveform {
        anchors.fill: parent
        anchors.topMargin: 3
        anchors.bottomMargin: 3
        transport: root.transport
        toSeconds: root.transport.extent
        color: Theme.faintText
    }
    Rectangle {
        x: Math.min(root.transport.position * root.pixelsPerSecond, root.width - width)
        width: 2
        height: root.height
        color: Theme.accent
    }
    Tag {
        objectName: "region-times"
        visible: root.regionTo > root.regionFrom
        x: Math.min(root.regionFrom, root.width - width)
        height: 13
        text: `${(root.regionFrom / root.pixelsPerSecond).toFixed(2)} to ${(root.regionTo / root.pixelsPerSecond).toFixed(2)} s`
        textColor: Theme.accent
    }
    Tag {
        objectName: "clock"
        x: root.width - width
        y: root.height - height
        height: 13
        text: `${Theme.clock(root.value, root.maximumValue)} / ${Theme.clock(root.maximumValue, root.maximumValue)}${root.maximumValue < 60 ? " s" : ""}`
        textColor: Theme.dimText
    }
    FocusRing { id: ring }
    RegionArea {
        id: area

        scrubs: root.transport.still
        onPressedChanged: ring.focusWithoutRing()
        onJumped: x => root.transport.seek(x / root.pixelsPerSecond)
        onRegionChosen: (from, to) => root.transport.setRegion(from / root.pixelsPerSecond, to / root.pixelsPerSecond)
    }
    Tip {
        visible: area.containsMouse && !area.pressed
        text: Studio.speed.still ? "Drag to scrub through the sound." : "Click to jump. Drag a region to loop or export it, and double-click to clear it."
    }
}
