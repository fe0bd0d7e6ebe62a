import QtQuick
import Spectrail

// The field in which a knob's value is typed. Enter, Tab and a click elsewhere apply it, and Escape does not.
Field {
    id: root

    required property KnobControl parameter

    property bool edited: false

    // The focus is to go back to the knob.
    signal done

    // With no `firstKey`, it offers the present value.
    function begin(firstKey: string): void {
        text = firstKey || parameter.text;
        edited = firstKey !== "";
        visible = true;
        forceActiveFocus();
        if (firstKey === "")
            selectAll();
    }

    function cancel(): void {
        edited = false;
        done();
    }

    visible: false
    padding: 0
    leftPadding: 2
    rightPadding: 2
    horizontalAlignment: TextInput.AlignHCenter
    Accessible.name: parameter.name
    onTextEdited: edited = true
    Keys.onEscapePressed: cancel()
    Keys.onReturnPressed: done()
    Keys.onEnterPressed: done()
    onActiveFocusChanged: {
        if (activeFocus || !visible)
            return;
        visible = false;
        // The shown value is rounded, so typing it again only matters if voices differ.
        if (edited && (text !== parameter.text || parameter.span.y > parameter.span.x))
            parameter.type(text);
    }

    // What was typed was not meant for another voice.
    Connections {
        target: root.parameter
        enabled: root.visible

        function onChanged(): void {
            root.cancel();
        }
    }
    // Buttons take no focus from the mouse, so this watches for a click outside, and lets it through.
    MouseArea {
        parent: root.visible ? root.Window.contentItem : root
        anchors.fill: parent
        z: 1
        onPressed: mouse => {
            mouse.accepted = false;
            if (!root.contains(mapToItem(root, mouse.x, mouse.y)))
                root.done();
        }
    }
}
