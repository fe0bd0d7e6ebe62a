import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    readonly property Exporter exporter: Studio.exporter

    signal folderWanted

    title: "Export"
    width: 560
    onAboutToShow: {
        if (!exporter.busy)
            name.text = exporter.suggestedName();
        name.selectAll();
        name.forceActiveFocus();
    }

    Connections {
        target: root.exporter

        function onFinished(): void {
            root.close();
        }
    }
    Note {
        text: `Renders "${Studio.transport.fileName}" through "${Studio.presets.names[Studio.document.deck]}", with its whole tail. `
            + "No file is overwritten."
    }
    ColumnLayout {
        enabled: !root.exporter.busy
        spacing: 12

        Field {
            id: name

            objectName: "export-name"
            Layout.fillWidth: true
            placeholderText: "File name"
            onAccepted: root.exporter.start(text)
        }
        ExportChoices {}
        FolderRow { onChangeWanted: root.folderWanted() }
    }
    RowLayout {
        spacing: 12

        ProgressLine {
            busy: root.exporter.busy
            value: root.exporter.progress
            Accessible.name: "Export progress"
        }
        PushButton {
            objectName: "export-go"
            implicitWidth: 80
            text: root.exporter.busy ? "Cancel" : "Export"
            lit: !root.exporter.busy
            onClicked: root.exporter.busy ? root.exporter.cancel() : root.exporter.start(name.text)
        }
    }
}
