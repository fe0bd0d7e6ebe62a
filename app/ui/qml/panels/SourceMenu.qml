pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

DropMenu {
    id: root

    required property AppCommands commands

    signal tracksWanted

    Connections {
        target: root.commands.recent

        function onTriggered(): void {
            root.open();
        }
    }
    MenuRow {
        text: "Open a file…"
        onTriggered: root.commands.open.trigger()
    }
    MenuRow {
        objectName: "tracks"
        text: "Tracks…"
        enabled: Studio.transport.trackNames.length > 1
        onTriggered: root.tracksWanted()
    }
    MenuRow {
        objectName: "no-source"
        text: "No file, for a held sound"
        enabled: Studio.transport.file !== ""
        onTriggered: Studio.transport.closeFile()
    }
    MenuGap {}
    Repeater {
        model: Studio.transport.demos
        delegate: MenuRow {
            required property int index
            required property string modelData

            text: "Demo: " + modelData
            onTriggered: Studio.transport.playDemo(index)
        }
    }
    Instantiator {
        model: Studio.transport.recentFiles
        delegate: MenuRow {
            required property string modelData

            objectName: "recent:" + text
            text: modelData.slice(modelData.lastIndexOf("/") + 1)
            onTriggered: Studio.transport.open(modelData)
        }
        onObjectAdded: (index, row) => root.insertItem(1 + index, row)
        onObjectRemoved: (index, row) => root.removeItem(row)
    }
}
