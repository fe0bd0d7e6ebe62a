import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    readonly property Takes takes: Studio.takes

    signal folderWanted

    title: "Save as loop"
    width: 500
    onAboutToShow: {
        length.selectAll();
        length.forceActiveFocus();
    }

    Connections {
        target: root.takes

        function onLoopEnded(): void {
            root.close();
        }
    }
    Note {
        text: "Records the sound that is frozen now, and closes it into a loop without a seam. "
            + "The source is silent meanwhile, for a few seconds longer than the loop."
    }
    FolderRow {
        enabled: !root.takes.savingLoop
        onChangeWanted: root.folderWanted()
    }
    RowLayout {
        spacing: 12

        Caption { text: "Length" }
        Field {
            id: length

            objectName: "loop-length"
            implicitWidth: 90
            enabled: !root.takes.savingLoop
            placeholderText: "Length"
            text: "8 s"
            onAccepted: root.takes.saveLoop(text)
        }
        ProgressLine {
            busy: root.takes.savingLoop
            value: root.takes.loopProgress
            Accessible.name: "Loop progress"
        }
        PushButton {
            objectName: "loop-go"
            implicitWidth: 80
            text: root.takes.savingLoop ? "Cancel" : "Save"
            lit: !root.takes.savingLoop
            onClicked: root.takes.savingLoop ? root.takes.cancelLoop() : root.takes.saveLoop(length.text)
        }
    }
}
