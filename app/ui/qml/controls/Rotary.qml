import QtQuick
import Spectrail

// A knob: drag, wheel, arrows, Shift for fine steps, double-click to reset, or type a value.
Cell {
    id: root

    required property KnobControl control
    property string detail: control.detail
    property string help: control.help
    property alias reach: face.reach
    property alias positionInForce: face.positionInForce
    // Screen readers look for these by name, and for a `value` that they can set, which takes an alias to the control.
    readonly property real minimumValue: control.minimum
    readonly property real maximumValue: control.maximum
    readonly property real stepSize: control.stepSize

    activeFocusOnTab: true
    Accessible.role: Accessible.Dial
    Accessible.name: control.name + " " + control.text
    Accessible.description: help
    Accessible.onIncreaseAction: control.step(1, false)
    Accessible.onDecreaseAction: control.step(-1, false)
    Keys.onPressed: event => {
        const steps = { [Qt.Key_Up]: 1, [Qt.Key_Right]: 1, [Qt.Key_Down]: -1, [Qt.Key_Left]: -1, [Qt.Key_PageUp]: 10, [Qt.Key_PageDown]: -10 };
        if (event.key in steps)
            control.step(steps[event.key], event.modifiers & Qt.ShiftModifier);
        else if (event.key === Qt.Key_Delete || event.key === Qt.Key_Backspace)
            control.reset();
        else if (event.key === Qt.Key_Return || event.key === Qt.Key_Enter)
            entry.begin("");
        else if (/^[0-9.,+-]$/.test(event.text))
            entry.begin(event.text);
        else
            return;
        event.accepted = true;
    }

    Caption {
        width: parent.width
        height: 16
        text: root.control.label
        color: root.activeFocus ? Theme.accent : Theme.dimText
        font.pixelSize: Theme.smallFont
        horizontalAlignment: Text.AlignHCenter
    }
    KnobFace {
        id: face

        x: Math.round((parent.width - width) / 2)
        y: 20
        position: root.control.position
        origin: root.control.origin
    }
    TurnArea {
        id: area

        width: parent.width
        height: 58
        parameter: root.control
        onPressedChanged: root.forceActiveFocus()
    }
    Caption {
        id: valueText

        y: 58
        width: parent.width
        height: 16
        text: root.control.text
        font.weight: Font.Medium
        fontSizeMode: Text.HorizontalFit
        minimumPixelSize: 9
        horizontalAlignment: Text.AlignHCenter

        MouseArea {
            anchors.fill: parent
            cursorShape: Qt.IBeamCursor
            onClicked: entry.begin("")
        }
    }
    Caption {
        anchors.top: valueText.bottom
        x: -9
        width: parent.width + 18
        text: root.detail
        color: Theme.faintText
        font.pixelSize: Theme.tinyFont
        horizontalAlignment: Text.AlignHCenter
    }
    ValueEntry {
        id: entry

        y: 56
        width: parent.width
        height: 22
        parameter: root.control
        onDone: root.forceActiveFocus()
    }
    Tip {
        visible: area.containsMouse && !area.pressed
        text: root.help
    }
}
