import QtQuick
import QtQuick.Layouts
import Spectrail

// Asks for one line of text, or for a confirmation.
Sheet {
    id: root

    property var answer: null
    property bool wantsText: false

    function askForText(heading: string, text: string, verb: string, then: var): void {
        askToConfirm(heading, "", verb, then);
        wantsText = true;
        field.text = text;
        field.selectAll();
        field.forceActiveFocus();
    }

    function askToConfirm(heading: string, text: string, verb: string, then: var): void {
        title = heading;
        message.text = text;
        confirm.text = verb;
        answer = then;
        wantsText = false;
        open();
        confirm.forceActiveFocus();
    }

    width: 400

    Note {
        id: message

        visible: !root.wantsText
    }
    Field {
        id: field

        Layout.fillWidth: true
        visible: root.wantsText
        placeholderText: "Name"
        onAccepted: confirm.clicked()
    }
    RowLayout {
        Spacer {}
        PushButton {
            text: "Cancel"
            onClicked: root.close()
        }
        PushButton {
            id: confirm

            objectName: "confirm"
            lit: true
            tint: root.wantsText ? Theme.accent : Theme.danger
            onClicked: {
                root.close();
                root.answer.call(null, field.text);
            }
        }
    }
}
