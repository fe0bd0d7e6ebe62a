import QtQuick
import Spectrail

// One lane: its name, and its points or notes, which the mouse and the keyboard edit.
Item {
    id: root

    required property int index
    required property string title
    required property string scope
    required property bool ofNotes
    required property int titleWidth
    readonly property LaneEditor editor: Studio.laneEditor
    readonly property Lanes lanes: Studio.lanes
    readonly property bool edited: editor.row === index

    signal typingWanted(string firstKey)
    signal neighbourWanted(int steps)

    function takeFocus(): void {
        editor.row = index;
        well.forceActiveFocus();
    }

    // Returns whether the key means something here.
    function handleKey(key: int, text: string, modifiers: int): bool {
        const shift = Boolean(modifiers & Qt.ShiftModifier);
        const across = { [Qt.Key_Left]: -1, [Qt.Key_Right]: 1 }[key];
        const upwards = { [Qt.Key_Down]: -1, [Qt.Key_Up]: 1 }[key];
        if (across && modifiers & Qt.AltModifier)
            editor.stepTime(across, shift);
        else if (across)
            editor.selectNext(across, shift);
        else if (upwards)
            editor.stepValue(upwards, shift);
        else if (key === Qt.Key_PageUp || key === Qt.Key_PageDown)
            neighbourWanted(key === Qt.Key_PageUp ? -1 : 1);
        else if (key === Qt.Key_Insert || key === Qt.Key_N)
            editor.addAtPlayhead();
        else if (key === Qt.Key_Delete || key === Qt.Key_Backspace)
            editor.removeSelected();
        else if (key === Qt.Key_A && modifiers & Qt.ControlModifier)
            editor.selectAll();
        else if (editor.selectedCount > 0 && (key === Qt.Key_Return || key === Qt.Key_Enter))
            typingWanted("");
        else if (editor.selectedCount > 0 && /^[0-9.,+-]$/.test(text))
            typingWanted(text);
        else
            return false;
        return true;
    }

    LaneControl {
        id: control

        lanes: root.lanes
        row: root.index
    }
    KnobFace {
        id: knob

        objectName: "lane-knob" + root.index
        x: 2
        y: 6
        visible: !root.ofNotes
        width: 34
        height: 34
        position: control.position
        origin: control.origin
        followsCurve: true
        Accessible.ignored: true // The keyboard performs with the knob itself.

        TurnArea {
            id: turn

            anchors.fill: parent
            parameter: control
        }
        Tip {
            visible: turn.containsMouse && !turn.pressed
            text: "With Write on, turn this while it plays."
        }
    }
    Column {
        x: root.ofNotes ? 4 : 42
        y: 2
        width: root.titleWidth - x - 22

        Caption {
            width: parent.width
            text: root.title
            color: root.edited ? Theme.accent : Theme.text
            font.weight: Font.Medium
        }
        TinyCaption {
            width: parent.width + 18
            text: root.scope
            color: Theme.faintText
        }
        SmallCaption {
            width: parent.width + 18
            visible: knob.visible
            text: control.text
            color: Theme.dimText
        }
    }
    Rectangle {
        id: well

        objectName: "lane" + root.index
        x: root.titleWidth
        width: root.width - x
        height: root.height
        color: Theme.well
        radius: Theme.radius - 1
        border.color: root.edited ? Theme.track : "transparent"
        clip: true
        activeFocusOnTab: true
        Accessible.role: Accessible.Chart
        Accessible.name: `Lane of ${root.title}, ${root.scope}` + (root.edited ? ": " + root.editor.summary : "")
        Accessible.description: "Left and Right select, and with Alt they move. Up and Down change the value. N adds, Delete removes, and Enter types."
        onActiveFocusChanged: {
            if (activeFocus)
                root.editor.row = root.index;
        }
        Keys.onShortcutOverride: event => event.accepted = event.key === Qt.Key_A && event.modifiers === Qt.ControlModifier
        Keys.onPressed: event => event.accepted = root.handleKey(event.key, event.text, event.modifiers)

        LanePlot {
            id: plot

            anchors.fill: parent
            lanes: root.lanes
            editor: root.editor
            row: root.index
            color: Theme.accent
            selectedColor: Theme.text
            writtenColor: Theme.danger
            labelColor: Theme.faintText
            gridColor: Theme.grid
        }
        LaneArea {
            plot: plot
            onAboutToEdit: {
                root.editor.row = root.index;
                ring.focusWithoutRing();
            }
        }
        FocusRing {
            id: ring

            anchors.margins: 0
        }
    }
    PushButton {
        objectName: "remove-lane" + root.index
        x: root.titleWidth - 25
        implicitHeight: 22
        flat: true
        glyph: "trash"
        glyphColor: Theme.faintText
        tip: root.ofNotes ? "Remove all notes" : `Remove the lane of ${root.title}, ${root.scope}`
        onClicked: root.lanes.remove(root.index)
    }
}
