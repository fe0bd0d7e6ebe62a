import QtQuick
import QtQuick.Dialogs
import Spectrail

// The dialogs that the plug-in's editor lacks.
Item {
    id: root

    readonly property alias exportSheet: exportSheet
    readonly property alias takesSheet: takesSheet
    readonly property alias audioSheet: audioSheet
    readonly property bool anyOpen: exportSheet.visible || takesSheet.visible || audioSheet.visible || prompt.visible
        || soundDialog.visible || folderDialog.visible

    function openSound(): void {
        soundDialog.open();
    }

    // Whether the window may close now. If not, it asks.
    function mayQuit(): bool {
        if (!Studio.exporter.busy)
            return true;
        prompt.askToConfirm("Quit", "An export is still running, and would be cancelled.", "Quit", () => Qt.exit(0));
        return false;
    }

    ExportSheet {
        id: exportSheet

        onFolderWanted: folderDialog.open()
    }
    TakesSheet {
        id: takesSheet

        onFolderWanted: folderDialog.open()
    }
    AudioSheet { id: audioSheet }
    Prompt { id: prompt }
    FileDialog {
        id: soundDialog

        objectName: "sound-dialog"
        title: "Open a sound"
        onAccepted: Studio.transport.openUrl(selectedFile)
    }
    FolderDialog {
        id: folderDialog

        objectName: "folder-dialog"
        title: "Choose the folder for takes and exports"
        onAccepted: Studio.takes.chooseFolder(selectedFolder)
    }
}
