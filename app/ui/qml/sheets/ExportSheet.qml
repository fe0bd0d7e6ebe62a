import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    readonly property Exporter exporter: Studio.exporter

    signal folderWanted

    title: "Export"
    width: 500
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
        RowLayout {
            Choice {
                objectName: "export-format"
                Layout.fillWidth: true
                tip: "Float keeps peaks above full scale. The others clip them."
                options: Array.from(root.exporter.formats, (label, value) => ({ value, label }))
                current: root.exporter.format
                onChosen: value => root.exporter.format = value
            }
            PushButton {
                objectName: "stems"
                text: "With stems"
                tip: "Also write the dry signal and each voice as files that add up to the mix."
                lit: root.exporter.stems
                tint: Theme.dimText
                onClicked: root.exporter.stems = !lit
            }
            PushButton {
                objectName: "normalize"
                text: "Normalize to −1 dB"
                tip: "Scale the result so that its peak is at −1 dBFS."
                lit: root.exporter.normalize
                tint: Theme.dimText
                onClicked: root.exporter.normalize = !lit
            }
        }
        FolderRow { onChangeWanted: root.folderWanted() }
    }
    RowLayout {
        spacing: 12

        Rectangle {
            Layout.fillWidth: true
            implicitHeight: 4
            radius: 2
            color: Theme.line
            opacity: root.exporter.busy ? 1 : 0
            Accessible.role: Accessible.ProgressBar
            Accessible.name: "Export progress"

            Rectangle {
                width: root.exporter.progress * parent.width
                height: parent.height
                radius: 2
                color: Theme.accent
            }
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
