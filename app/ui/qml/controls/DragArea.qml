import QtQuick
import Spectrail

// Turns a control by dragging. One drag is one step of the history.
MouseArea {
    id: root

    required property KnobControl parameter
    // How many pixels the pointer may move before a click becomes a drag.
    property int slack: 0
    property real travel
    property point last
    property bool dragging: false

    // On a press, before the control is read.
    signal aboutToDrag(int modifiers)

    hoverEnabled: true
    preventStealing: true
    cursorShape: Qt.SizeVerCursor
    onPressed: mouse => {
        aboutToDrag(mouse.modifiers);
        travel = parameter.position;
        last = mapToItem(null, mouse.x, mouse.y);
        Studio.document.beginGesture(root, parameter.key);
    }
    onPositionChanged: mouse => {
        if (!pressed || !Studio.document.isInGesture(root))
            return;
        const fine = mouse.modifiers & Qt.ShiftModifier;
        const now = mapToItem(null, mouse.x, mouse.y); // a message can move the knob meanwhile
        const distance = last.y - now.y + now.x - last.x;
        if (Math.abs(distance) < slack && !dragging)
            return;
        dragging = true;
        travel = Math.max(0, Math.min(1, travel + distance / (fine ? 2000 : 200)));
        last = now;
        parameter.turnTo(travel, fine);
    }
    onPressedChanged: dragging = false
    onReleased: Studio.document.endGesture(root)
    onCanceled: Studio.document.endGesture(root)
}
