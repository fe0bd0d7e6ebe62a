import QtQuick
import QtQuick.Layouts
import Spectrail

// What acts on the whole timeline, and the fields of the selected point or note.
RowLayout {
    id: root

    required property AppCommands commands
    readonly property LaneEditor editor: Studio.laneEditor

    // The focus is to go back to the lane.
    signal typingEnded

    // A digit begins the value. Without one, the time is offered.
    function beginTyping(firstKey: string): void {
        (firstKey === "" ? time : value).begin(firstKey);
    }

    function zoom(factor: real): void {
        const lanes = Studio.lanes;
        const inView = Studio.transport.time >= lanes.viewStart && Studio.transport.time <= lanes.viewStart + lanes.viewSeconds;
        lanes.zoom(factor, inView ? Studio.transport.time : lanes.viewStart + lanes.viewSeconds / 2);
    }

    component Tool: PushButton {
        implicitHeight: 24
        flat: true
    }

    spacing: Theme.gap

    Choice {
        objectName: "add-lane"
        implicitWidth: Theme.narrow ? 130 : 154
        implicitHeight: 24
        label: "Add a lane"
        name: "Add a lane"
        tip: "For all voices. A knob's menu also has a lane for the selected voices alone."
        Accessible.name: name
        options: Studio.lanes.keys
        onChosen: key => Studio.lanes.add(key)
    }
    Lever {
        objectName: "write"
        implicitHeight: 24
        text: "Write"
        tip: "While it plays, knobs, MIDI controllers, FREEZE, the gate and notes go into lanes (W)."
        tint: Theme.danger
        command: root.commands.write
    }
    Spacer {}
    TimelineField {
        id: time

        objectName: "point-time"
        visible: root.editor.selectedCount > 0
        label: "Time"
        shown: root.editor.timeText
        onTyped: text => root.editor.typeTime(text)
        onDone: root.typingEnded()
    }
    TimelineField {
        id: value

        objectName: "point-value"
        visible: time.visible
        label: root.editor.ofNotes ? "Note" : "Value"
        fieldWidth: root.editor.ofNotes ? 42 : 72
        shown: root.editor.valueText
        onTyped: text => root.editor.typeValue(text)
        onDone: root.typingEnded()
    }
    TimelineField {
        objectName: "note-length"
        visible: time.visible && root.editor.ofNotes
        label: "For"
        name: "The note's length"
        shown: root.editor.lengthText
        onTyped: text => root.editor.typeLength(text)
        onDone: root.typingEnded()
    }
    TimelineField {
        objectName: "note-velocity"
        visible: time.visible && root.editor.ofNotes
        label: Theme.narrow ? "Vel." : "Velocity"
        name: "Velocity"
        fieldWidth: 36
        shown: root.editor.velocityText
        onTyped: text => root.editor.typeVelocity(text)
        onDone: root.typingEnded()
    }
    Spacer {}
    TimelineField {
        objectName: "timeline-length"
        label: "Length"
        name: "The timeline's length"
        shown: Studio.transport.length.toFixed(3) + " s"
        onTyped: text => Studio.lanes.typeLength(text)
        onDone: root.typingEnded()
    }
    Row {
        Tool {
            objectName: "timeline-out"
            glyph: "remove"
            tip: "Zoom out of the timeline"
            enabled: Studio.lanes.viewSeconds < Studio.transport.length
            onClicked: root.zoom(0.5)
        }
        Tool {
            objectName: "timeline-in"
            glyph: "add"
            tip: "Zoom in on the timeline"
            onClicked: root.zoom(2)
        }
        Tool {
            objectName: "timeline-close"
            glyph: "close"
            tip: "Back to the knobs (E)"
            onClicked: root.commands.timeline.trigger()
        }
    }
}
