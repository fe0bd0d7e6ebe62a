import QtQuick
import Spectrail

Rectangle {
    id: root

    property bool byMouse: false

    // Gives the parent the keyboard focus, without the ring that Tab would show.
    function focusWithoutRing(): void {
        byMouse = true;
        parent.forceActiveFocus();
    }

    visible: parent.activeFocus && !byMouse
    anchors.fill: parent
    anchors.margins: -2
    color: "transparent"
    border.color: Theme.text
    radius: Theme.radius + 2

    Connections {
        target: root.parent

        function onFocusChanged(): void { // an open sheet or menu changes only activeFocus
            root.byMouse = root.byMouse && root.parent.focus;
        }
    }
}
