import QtQuick
import QtQuick.Layouts
import Spectrail

// Qt's own file dialog would replace a file without a word.
Sheet {
    id: root

    property string folder
    readonly property bool replaces: visible && Studio.projects.exists(folder, name.text)

    signal folderWanted

    function save(): void {
        if (go.enabled && Studio.projects.saveAs(folder, name.text, replaces))
            close();
    }

    title: "Save the project"
    width: 520
    onAboutToShow: {
        folder = Studio.projects.suggestedFolder();
        name.text = Studio.projects.file === "" && Studio.exporter.name !== "" ? Studio.exporter.name : Studio.projects.name;
        name.selectAll();
        name.forceActiveFocus();
    }

    Note {
        text: root.replaces ? "That folder has a project of this name, which would be replaced."
                            : "A project keeps both decks with their timelines, the speed and the export's settings. It points to the source, and holds no copy of it."
        color: root.replaces ? Theme.warning : Theme.dimText
    }
    Field {
        id: name

        objectName: "project-name"
        Layout.fillWidth: true
        placeholderText: "Name"
        onAccepted: root.replaces ? go.forceActiveFocus(Qt.TabFocusReason) : root.save()
    }
    FolderRow {
        folder: root.folder
        tip: "Beside its source, a project can be moved together with it."
        onChangeWanted: root.folderWanted()
    }
    PushButton {
        id: go

        objectName: "project-go"
        Layout.alignment: Qt.AlignRight
        implicitWidth: 80
        text: root.replaces ? "Replace" : "Save"
        enabled: name.text.trim() !== ""
        lit: true
        tint: root.replaces ? Theme.danger : Theme.accent
        onClicked: root.save()
    }
}
