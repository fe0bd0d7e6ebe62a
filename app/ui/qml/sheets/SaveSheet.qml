import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    property int deck: 0
    property bool replaces: false
    readonly property bool reserved: Studio.presets.isFactory(name.text)

    function openFor(chosenDeck: int): void {
        deck = chosenDeck;
        const present = Studio.presets.names[deck];
        name.text = Studio.presets.isFactory(present) ? "My " + present : present;
        // A factory preset's line would not be true of what was made from it.
        description.text = Studio.presets.isFactory(present) && Studio.presets.modified[deck] ? "" : Studio.presets.descriptionOf(deck);
        replaces = Studio.presets.isOwn(name.text);
        open();
        name.selectAll();
        name.forceActiveFocus();
    }

    title: "Save the preset on " + "AB"[deck]

    Heading { text: "Name" }
    Field {
        id: name

        objectName: "save-name"
        Layout.fillWidth: true
        placeholderText: "Name"
        onTextChanged: root.replaces = Studio.presets.isOwn(text)
        onAccepted: confirm.clicked()
    }
    Heading { text: "Description" }
    Field {
        id: description

        Layout.fillWidth: true
        placeholderText: "One line about it"
        onAccepted: confirm.clicked()
    }
    Note {
        visible: Studio.presets.holdSound[root.deck]
        text: "The frozen sound is saved with it."
        color: Theme.ice
    }
    RowLayout {
        visible: root.deck === Studio.document.deck && Studio.voices.freezeIsOpen

        Note {
            text: "The frozen sound is saved only behind a closed gate."
            color: Theme.ice
        }
        PushButton {
            objectName: "close-gate"
            text: "Close the gate"
            onClicked: Studio.decks.gateClosed = true
        }
    }
    RowLayout {
        Note {
            text: root.reserved ? "A factory preset has that name." : root.replaces ? "This replaces your preset of that name, which goes to the trash." : ""
            color: Theme.warning
        }
        PushButton {
            text: "Cancel"
            onClicked: root.close()
        }
        PushButton {
            id: confirm

            text: root.replaces ? "Replace" : "Save"
            lit: true
            enabled: name.text.trim() !== "" && !root.reserved
            onClicked: {
                // Another program may have taken the name since it was typed.
                if (!root.replaces && Studio.presets.isOwn(name.text))
                    root.replaces = true;
                else if (enabled && Studio.presets.save(root.deck, name.text, description.text))
                    root.close();
            }
        }
    }
}
