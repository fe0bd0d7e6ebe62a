pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// One value in the table of voices. Dragging it turns that parameter's knob for its row, or for the selection if the row
// is part of that.
Rectangle {
    id: root

    required property int rowIndex
    required property KnobControl control
    property alias text: caption.text
    property bool focused: false

    signal pressed
    signal editWanted

    radius: Theme.radius - 1
    color: area.containsMouse || area.pressed ? Theme.hover : "transparent"
    border.color: focused ? Theme.accent : "transparent"
    Accessible.role: Accessible.Cell
    Accessible.name: `${control?.name} ${text}`

    Caption {
        id: caption

        anchors.fill: parent
        anchors.rightMargin: 10
        horizontalAlignment: Text.AlignRight
        fontSizeMode: Text.HorizontalFit
        minimumPixelSize: 9
    }
    DragArea {
        id: area

        anchors.fill: parent
        parameter: root.control
        slack: 4
        onPressedChanged: {
            if (pressed)
                root.pressed();
        }
        onAboutToDrag: Studio.voices.table.selectWithinSelection(root.rowIndex)
        onClicked: mouse => {
            if (dragging)
                return;
            if (mouse.modifiers & (Qt.ShiftModifier | Qt.ControlModifier))
                Studio.voices.table.click(root.rowIndex, mouse.modifiers);
            else
                Studio.voices.table.selectWithinSelection(root.rowIndex);
        }
        onDoubleClicked: root.editWanted()
    }
}
