import QtQuick
import QtQuick.Layouts
import Spectrail

// A folder for results, and the way to change it.
RowLayout {
    id: root

    property string folder: Studio.takes.folder
    property string tip: "Takes and exports go to this folder."

    signal changeWanted

    Caption {
        Layout.fillWidth: true
        text: root.folder
        color: Theme.dimText
        elide: Text.ElideMiddle
    }
    PushButton {
        objectName: "change-folder"
        text: "Change the folder…"
        tip: root.tip
        onClicked: root.changeWanted()
    }
}
