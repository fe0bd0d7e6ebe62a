import QtQuick
import Spectrail

// The mouse in a lane. A drag moves the selection if it begins on a point or a note, and otherwise selects.
MouseArea {
    id: root

    required property LanePlot plot
    readonly property LaneEditor editor: Studio.laneEditor
    readonly property int reach: 8
    property point from
    property point to
    property bool hasItem: false
    // A drag acts on an axis only once it has moved a little along it, so that it can change the time or the value alone.
    property bool movesAcross: false
    property bool movesUpwards: false

    signal aboutToEdit

    function distanceOf(pixelsAcross: real, pixelsDown: real): point {
        const origin = plot.placeAt(0, 0);
        const place = plot.placeAt(pixelsAcross, pixelsDown);
        return Qt.point(place.x - origin.x, place.y - origin.y);
    }

    anchors.fill: parent
    preventStealing: true
    onPressed: mouse => {
        aboutToEdit();
        from = to = Qt.point(mouse.x, mouse.y);
        movesAcross = movesUpwards = false;
        hasItem = editor.press(plot.placeAt(mouse.x, mouse.y), distanceOf(reach, -reach), mouse.modifiers);
    }
    onPositionChanged: mouse => {
        to = Qt.point(mouse.x, mouse.y);
        movesAcross = movesAcross || Math.abs(to.x - from.x) > 4;
        movesUpwards = movesUpwards || Math.abs(to.y - from.y) > 2;
        if (hasItem && (movesAcross || movesUpwards))
            editor.drag(distanceOf(movesAcross ? to.x - from.x : 0, movesUpwards ? to.y - from.y : 0), mouse.modifiers & Qt.ShiftModifier);
    }
    onReleased: mouse => {
        const corner = plot.placeAt(from.x, from.y);
        const size = distanceOf(to.x - from.x, to.y - from.y);
        if (!hasItem)
            editor.selectWithin(Qt.rect(corner.x, corner.y, size.x, size.y), mouse.modifiers & (Qt.ShiftModifier | Qt.ControlModifier));
        editor.release();
    }
    onCanceled: editor.release()
    onDoubleClicked: mouse => {
        editor.release();
        if (hasItem)
            editor.removeSelected();
        else
            editor.addAt(plot.placeAt(mouse.x, mouse.y));
        hasItem = true; // so that the release keeps the selection
    }
    onWheel: wheel => {
        if (wheel.modifiers & Qt.ControlModifier)
            Studio.lanes.zoom(Math.pow(1.5, wheel.angleDelta.y / 120), plot.placeAt(wheel.x, 0).x);
        else if (wheel.modifiers & Qt.ShiftModifier || Math.abs(wheel.angleDelta.x) > Math.abs(wheel.angleDelta.y))
            Studio.lanes.scrollTo(Studio.lanes.viewStart - distanceOf(wheel.angleDelta.x || wheel.angleDelta.y, 0).x);
        else
            wheel.accepted = false;
    }

    Rectangle {
        visible: root.pressed && !root.hasItem
        x: Math.min(root.from.x, root.to.x)
        y: Math.min(root.from.y, root.to.y)
        width: Math.abs(root.to.x - root.from.x)
        height: Math.abs(root.to.y - root.from.y)
        color: Theme.grid
        border.color: Theme.faintText
    }
}
