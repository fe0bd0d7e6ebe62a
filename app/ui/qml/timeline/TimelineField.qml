import QtQuick
import QtQuick.Layouts
import Spectrail

// A labelled value that can be typed over. Enter, Tab and a move of the focus apply it, and Escape does not.
RowLayout {
    id: root

    property alias label: caption.text
    // For a screen reader.
    property string name: label
    property int fieldWidth: 70
    // What the view-model has.
    required property string shown
    property bool edited: false

    signal typed(string text)
    signal done

    // With no `firstKey`, it offers the present value.
    function begin(firstKey: string): void {
        field.forceActiveFocus();
        if (firstKey !== "") {
            field.text = firstKey;
            edited = true;
        }
    }

    function apply(): void {
        if (edited) {
            edited = false;
            typed(field.text);
        }
        field.text = shown;
    }

    function finish(): void {
        apply();
        field.focus = false;
        done();
    }

    Layout.fillWidth: false
    spacing: 4
    onShownChanged: {
        edited = false; // What was typed was not meant for another point.
        field.text = shown;
    }

    SmallCaption {
        id: caption

        color: Theme.dimText
    }
    Field {
        id: field

        implicitWidth: root.fieldWidth
        implicitHeight: 24
        leftPadding: 2
        rightPadding: 2
        topPadding: 0
        bottomPadding: 0
        horizontalAlignment: TextInput.AlignHCenter
        Accessible.name: root.name
        Component.onCompleted: text = root.shown
        onTextEdited: root.edited = true
        onActiveFocusChanged: activeFocus ? selectAll() : root.apply()
        Keys.onReturnPressed: root.finish()
        Keys.onEnterPressed: root.finish()
        Keys.onEscapePressed: {
            root.edited = false;
            root.finish();
        }
    }
}
