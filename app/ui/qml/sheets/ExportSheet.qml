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
    onClosed: exporter.forgetChoices()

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

        Heading {
            Layout.bottomMargin: -6
            text: "Name"
        }
        Field {
            id: name

            objectName: "export-name"
            Layout.fillWidth: true
            placeholderText: "File name"
            onAccepted: root.exporter.start(text)
        }
        Lever {
            readonly property real duration: Studio.transport.duration

            objectName: "region-only"
            visible: !Studio.speed.still
            enabled: Studio.transport.loopEnd > 0
            text: !enabled ? "Only a region: drag in the waveform to choose one"
                           : `Only the region, from ${Theme.clock(Studio.transport.loopStart, duration)} to ${Theme.clock(Studio.transport.loopEnd, duration)}${duration < 60 ? " s" : ""}`
            opacity: enabled ? 1 : 0.6
            lit: enabled && root.exporter.regionOnly
            onClicked: root.exporter.regionOnly = !lit
        }
        ExportChoices { task: root.exporter }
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
