import QtQuick
import QtQuick.Layouts
import Spectrail

// The take folder, and the way to change it.
RowLayout {
    id: root

    signal changeWanted

    Caption {
        Layout.fillWidth: true
        text: Studio.takes.folder
        color: Theme.dimText
        elide: Text.ElideMiddle
    }
    PushButton {
        objectName: "change-folder"
        text: "Change the folder…"
        tip: "Takes and exports go to this folder."
        onClicked: root.changeWanted()
    }
}
