import QtQuick
import Spectrail

// Reports where a drag moves its centre, as a place in `frame` from 0 to 1. A drag is one step of the history.
MouseArea {
    id: root

    required property Item frame
    property point offCentre // where it was gripped

    signal grabbed
    signal dragged(point place)

    hoverEnabled: true
    preventStealing: true
    onPressed: mouse => {
        offCentre = Qt.point(mouse.x - width / 2, mouse.y - height / 2);
        grabbed();
        parent.forceActiveFocus();
        Studio.document.beginGesture(root);
    }
    onReleased: Studio.document.endGesture(root)
    onCanceled: Studio.document.endGesture(root)
    onPositionChanged: mouse => {
        const place = mapToItem(frame, mouse.x - offCentre.x, mouse.y - offCentre.y);
        if (pressed && Studio.document.isInGesture(root))
            dragged(Qt.point(place.x / frame.width, place.y / frame.height));
    }
}
