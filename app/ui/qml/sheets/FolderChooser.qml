import QtQuick
import QtQuick.Dialogs
import Spectrail

// Open selects the folder that is shown, until another is clicked. By itself, Qt's own dialog would select the first
// folder inside it, or do nothing where there is none.
FolderDialog {
    id: root

    readonly property Timer reselect: Timer { // after Qt has made its choice
        interval: 100
        onTriggered: {
            if (root.visible)
                root.selectedFolder = root.currentFolder;
        }
    }

    function openAt(path: string): void {
        currentFolder = Studio.nearestFolder(path);
        open();
    }

    onCurrentFolderChanged: reselect.restart()
    onVisibleChanged: reselect.restart()
}
