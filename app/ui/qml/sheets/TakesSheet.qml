pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    signal folderWanted

    title: "Takes"
    width: 720
    height: Math.min(480, parent.height - 60)
    onAboutToShow: Studio.takes.refresh()

    RowList {
        id: list

        Layout.fillWidth: true
        Layout.fillHeight: true
        spacing: 4
        model: Studio.takes.rows
        Accessible.name: "Takes"
        delegate: RowLayout {
            id: row

            required property int index
            required property string name
            required property string detail
            required property string path

            width: list.width - 10
            height: 36

            ColumnLayout {
                spacing: 0

                Caption {
                    Layout.fillWidth: true
                    text: row.name
                    elide: Text.ElideMiddle
                }
                Caption {
                    text: row.detail
                    color: Theme.faintText
                    font.pixelSize: Theme.smallFont
                }
            }
            PushButton {
                objectName: "load-take" + row.index
                implicitHeight: 26
                text: "Load as source"
                tip: "Play this take through the reverb again."
                onActiveFocusChanged: list.positionViewAtIndex(row.index, ListView.Contain)
                onClicked: {
                    Studio.transport.open(row.path);
                    root.close();
                }
            }
            PushButton {
                objectName: "show-take" + row.index
                implicitHeight: 26
                text: "Show in folder"
                tip: "Open its folder in the file manager."
                onClicked: Studio.takes.showInFolder(row.path)
            }
        }

        Caption {
            anchors.centerIn: parent
            visible: list.count === 0
            text: "No takes yet. Press Record, or save the last minute that you heard."
            color: Theme.dimText
        }
    }
    FolderRow { onChangeWanted: root.folderWanted() }
    RowLayout {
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
            lit: true
            onClicked: Studio.takes.saveLastMinute()
        }
    }
}
