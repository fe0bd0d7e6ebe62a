import QtQuick

// The mouse on a time axis: a click jumps, a drag chooses a region, and a double click clears that. Places are in pixels.
MouseArea {
    // Whether a drag jumps along, and chooses no region.
    property bool scrubs: false
    property real fromX
    property real toX
    property bool dragging: false

    signal jumped(real x)
    signal regionChosen(real from, real to)

    anchors.fill: parent
    hoverEnabled: true
    onPressed: mouse => fromX = toX = mouse.x
    onPositionChanged: mouse => {
        toX = Math.max(0, Math.min(width, mouse.x));
        if (pressed && scrubs)
            jumped(toX);
        dragging = pressed && !scrubs && (dragging || Math.abs(toX - fromX) > 4);
    }
    onReleased: {
        if (dragging)
            regionChosen(fromX, toX);
        else
            jumped(toX);
        dragging = false;
    }
    onDoubleClicked: regionChosen(0, 0)
}
