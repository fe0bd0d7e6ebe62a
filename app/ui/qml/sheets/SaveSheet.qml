import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    readonly property bool replaces: visible && Studio.presets.isOwn(name.text)
    readonly property bool reserved: Studio.presets.isFactory(name.text)

    title: "Save the preset"
    onAboutToShow: {
        const present = Studio.presets.names[Studio.document.deck];
        name.text = Studio.presets.isFactory(present) ? "My " + present : present;
        description.text = Studio.presets.description;
        name.selectAll();
        name.forceActiveFocus();
    }

    Field {
        id: name

        objectName: "save-name"
        Layout.fillWidth: true
        placeholderText: "Name"
        onAccepted: confirm.clicked()
    }
    Field {
        id: description

        Layout.fillWidth: true
        placeholderText: "One line about it"
        onAccepted: confirm.clicked()
    }
    RowLayout {
        Note {
            text: root.reserved ? "A factory preset has that name." : root.replaces ? "This replaces your preset of that name." : ""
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
                if (enabled && Studio.presets.save(name.text, description.text))
                    root.close();
            }
        }
    }
}
