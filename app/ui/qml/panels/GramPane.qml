pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// One of the two pictures, with the shared grid and cursor. The wheel zooms frequency, or time with Ctrl; a drag pans.
Rectangle {
    id: root

    property alias envelope: gram.envelope
    readonly property Views views: Studio.views

    function movePointer(across: real, down: real): void {
        const from = views.pointer.x < 0 ? Qt.point(0.98, 0.5) : views.pointer;
        views.pointer = Qt.point(Math.max(0, Math.min(1, from.x + across)), Math.max(0, Math.min(1, from.y + down)));
    }

    color: Theme.well
    clip: true
    activeFocusOnTab: true
    Accessible.role: Accessible.Chart
    Accessible.name: envelope ? "Envelope-gram" : "Spectrogram"
    Accessible.description: activeFocus ? views.readOut : ""
    Keys.onUpPressed: event => event.modifiers & Qt.ShiftModifier ? movePointer(0, -0.01) : views.panFrequency(0.1)
    Keys.onDownPressed: event => event.modifiers & Qt.ShiftModifier ? movePointer(0, 0.01) : views.panFrequency(-0.1)
    Keys.onLeftPressed: movePointer(-0.02, 0)
    Keys.onRightPressed: movePointer(0.02, 0)
    onActiveFocusChanged: {
        if (!activeFocus && !area.containsMouse)
            views.pointer = Qt.point(-1, 0);
    }

    Gram {
        id: gram

        anchors.fill: parent
        views: root.views
        colors: Theme.levelColors
    }
    Repeater {
        model: root.views.hzTicks
        delegate: Rectangle {
            required property var modelData

            y: Math.round(modelData.at * root.height)
            width: root.width
            height: 1
            color: Theme.grid
            opacity: 0.6
        }
    }
    Rectangle {
        visible: root.views.pointer.x >= 0
        x: Math.round(root.views.pointer.x * root.width)
        width: 1
        height: root.height
        color: Theme.dimText
        opacity: 0.6
    }
    Rectangle {
        visible: root.views.pointer.x >= 0
        y: Math.round(root.views.pointer.y * root.height)
        width: root.width
        height: 1
        color: Theme.dimText
        opacity: 0.6
    }
    FocusRing {
        id: ring

        anchors.margins: 0
    }
    MouseArea {
        id: area

        property real lastY

        anchors.fill: parent
        hoverEnabled: true
        onPressed: mouse => {
            ring.focusWithoutRing();
            lastY = mouse.y;
        }
        onPositionChanged: mouse => {
            if (pressed)
                root.views.panFrequency((mouse.y - lastY) / height);
            lastY = mouse.y;
            root.views.pointer = Qt.point(mouse.x / width, mouse.y / height);
        }
        onEntered: root.views.pointer = Qt.point(mouseX / width, mouseY / height)
        onExited: root.views.pointer = Qt.point(-1, 0)
        onDoubleClicked: root.views.resetZoom()
        onWheel: wheel => {
            const factor = Math.pow(1.2, wheel.angleDelta.y / 120);
            if (wheel.modifiers & Qt.ControlModifier)
                root.views.seconds /= factor;
            else
                root.views.zoomFrequency(wheel.y / height, factor);
        }
    }
}
