import QtQuick
import Spectrail

// What the mouse does to a knob. A drag, or a burst of the wheel, is one step of the history.
DragArea {
    id: root

    property real wheelAngle: 0

    onAboutToDrag: wheelPause.stop()
    onDoubleClicked: {
        parameter.reset();
        travel = parameter.position;
    }
    onWheel: wheel => {
        if (pressed)
            return;
        if (!Studio.document.isInGesture(root))
            Studio.document.beginGesture(root, parameter.key);
        wheelPause.restart();
        wheelAngle += wheel.angleDelta.y + wheel.angleDelta.x; // a touchpad sends fractions of a notch
        const notches = Math.trunc(wheelAngle / 120);
        wheelAngle -= 120 * notches;
        if (notches !== 0)
            parameter.step(notches, wheel.modifiers & Qt.ShiftModifier);
    }

    Timer {
        id: wheelPause

        interval: 400
        onTriggered: Studio.document.endGesture(root)
    }
}
