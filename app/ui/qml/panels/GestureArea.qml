import QtQuick
import Spectrail

// Reports a drag as a place in `frame`, from 0 to 1, and makes it one step of the history.
MouseArea {
    id: root

    required property Item frame

    signal dragged(point place)

    hoverEnabled: true
    preventStealing: true
    onPressed: {
        parent.forceActiveFocus();
        Studio.document.beginGesture(root);
    }
    onReleased: Studio.document.endGesture(root)
    onCanceled: Studio.document.endGesture(root)
    onPositionChanged: mouse => {
        const place = mapToItem(frame, mouse.x, mouse.y);
        if (pressed && Studio.document.isInGesture(root))
            dragged(Qt.point(place.x / frame.width, place.y / frame.height));
    }
}
