pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    readonly property TakeList takes: Studio.takes.list

    signal folderWanted
    signal renameWanted(string path, string name)

    title: "Takes"
    width: 840
    height: Math.min(480, parent.height - 60)
    onAboutToShow: Studio.takes.refresh()
    onAboutToHide: takes.hear("")

    RowList {
        id: list

        Layout.fillWidth: true
        Layout.fillHeight: true
        spacing: 4
        model: root.takes.rows
        Accessible.name: "Takes"
        delegate: RowLayout {
            id: row

            required property int index
            required property string name
            required property string length
            required property string detail
            required property string path

            width: list.width - 10
            height: 36

            PushButton {
                objectName: "hear-take" + row.index
                Layout.rightMargin: 4
                glyph: lit ? "stop" : "play"
                name: "Hear " + row.name
                tip: "Hear this take as it is, with no reverb added."
                lit: root.takes.heard === row.path
                toggles: true
                onActiveFocusChanged: list.positionViewAtIndex(row.index, ListView.Contain)
                onClicked: root.takes.hear(lit ? "" : row.path)
            }
            ColumnLayout {
                spacing: 0

                Caption {
                    Layout.fillWidth: true
                    text: row.name
                    elide: Text.ElideMiddle
                }
                SmallCaption {
                    text: row.detail
                    color: Theme.faintText
                }
            }
            Caption {
                Layout.rightMargin: Theme.padding
                text: row.length
            }
            PushButton {
                objectName: "load-take" + row.index
                implicitHeight: 26
                text: "Load as source"
                tip: "Play this take through the reverb again."
                onClicked: {
                    Studio.transport.open(row.path);
                    root.close();
                }
            }
            PushButton {
                objectName: "restore-take" + row.index
                implicitHeight: 26
                text: "Restore settings"
                tip: "Put the preset, the curves, the notes and the speed that made it on the present deck."
                onClicked: {
                    Studio.presets.load(Studio.document.deck, row.path);
                    root.close();
                }
            }
            PushButton {
                objectName: "rename-take" + row.index
                implicitHeight: 26
                text: "Rename…"
                onClicked: root.renameWanted(row.path, row.name.replace(/\.[^.]*$/, ""))
            }
            PushButton {
                objectName: "show-take" + row.index
                implicitHeight: 26
                flat: true
                glyph: "folder"
                tip: "Show it in the file manager"
                onClicked: root.takes.showInFolder(row.path)
            }
            PushButton {
                objectName: "trash-take" + row.index
                implicitHeight: 26
                flat: true
                glyph: "trash"
                tip: "Move it to the trash"
                onActiveFocusChanged: list.positionViewAtIndex(row.index, ListView.Contain)
                onClicked: root.takes.moveToTrash(row.path)
            }
        }

        Caption {
            anchors.centerIn: parent
            visible: list.count === 0
            text: "No takes yet. Press Record or Export, or save the last minute that you heard."
            color: Theme.dimText
        }
    }
    FolderRow { onChangeWanted: root.folderWanted() }
    RowLayout {
        Caption { text: "Record as" }
        Choice {
            objectName: "take-format"
            tip: "The format of new takes."
            options: [{ value: false, label: "WAV, 24-bit" }, { value: true, label: "FLAC, 24-bit" }]
            current: Studio.takes.flac
            onChosen: value => Studio.takes.flac = value
        }
        Spacer {}
        PushButton {
            objectName: "last-minute"
            text: "Save the last minute"
            tip: "Rescue what you have just heard, although Record was off (Shift+R)."
            onClicked: Studio.takes.saveLastMinute()
        }
    }
}
