import QtQuick
import Spectrail

// A knob: drag, wheel, arrows, Shift for fine steps, double-click to reset, or type a value.
Cell {
    id: root

    required property KnobControl control
    property string detail: control.detail
    property string help: control.help
    property string label: control.label
    property bool large: false
    readonly property int faceSize: large ? Theme.largeKnobSize : Theme.knobSize
    property alias reach: face.reach
    property alias followsCurve: face.followsCurve
    property alias positionInForce: face.positionInForce
    // Screen readers look for these by name. They also set `value`, so each use declares that as an alias to its
    // control.
    readonly property real minimumValue: control.minimum
    readonly property real maximumValue: control.maximum
    readonly property real stepSize: control.stepSize

    implicitWidth: large ? faceSize + (Theme.narrow ? 38 : 34) : Theme.cellWidth
    implicitHeight: faceSize + (large ? 46 : 44)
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

    CellLabel {
        text: root.label
        color: root.activeFocus ? Theme.accent : root.large ? Theme.text : Theme.dimText
        font.pixelSize: root.large ? Theme.normalFont + (Theme.low ? 0 : 1) : Theme.smallFont
        font.weight: root.large ? Font.DemiBold : Font.Normal
    }
    KnobFace {
        id: face

        x: Math.round((parent.width - width) / 2)
        y: root.large ? 20 : 19
        width: root.faceSize
        height: root.faceSize
        position: root.control.position
        origin: root.control.origin
        span: root.control.span
    }
    TurnArea {
        id: area

        width: parent.width
        height: valueText.y
        parameter: root.control
        onPressedChanged: root.forceActiveFocus()
    }
    CellLabel {
        id: valueText

        objectName: "value"
        y: face.y + face.height - (root.large ? 4 : 5)
        text: root.control.text
        color: Theme.text
        font.pixelSize: Theme.normalFont + (root.large && !Theme.low ? 1 : 0)
        font.weight: Font.Medium

        MouseArea {
            anchors.fill: parent
            cursorShape: Qt.IBeamCursor
            onClicked: entry.begin("")
        }
    }
    CellLabel {
        y: valueText.y + 14
        text: root.detail
        color: root.followsCurve ? Theme.motion : Theme.faintText
        font.pixelSize: Theme.tinyFont
    }
    ValueEntry {
        id: entry

        y: valueText.y - 3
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
