pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// Choosing a row loads it at once, so that presets can be tried while the sound plays.
Sheet {
    id: root

    // Whether a row is added to the preset, instead of replacing it.
    property bool layering: false
    readonly property Presets presets: Studio.presets
    readonly property string chosenName: list.currentItem?.objectName ?? ""

    signal importWanted
    signal saveWanted
    signal renameWanted(string name)
    signal deleteWanted(string name)

    function browse(asLayer: bool): void {
        layering = asLayer;
        presets.rescan();
        open();
        list.currentIndex = presets.currentRow;
        search.forceActiveFocus();
    }

    function choose(row: int): void {
        if (row < 0 || row >= list.count)
            return;
        list.currentIndex = row;
        if (!layering)
            presets.load(Studio.document.deck, presets.rows.value(row, "name"));
    }

    function finish(): void {
        if (list.currentIndex < 0)
            choose(0);
        if (layering && list.currentIndex >= 0)
            presets.addAsLayer(presets.rows.value(list.currentIndex, "name"));
        close();
    }

    title: (layering ? "Add a layer to " : "Presets for ") + "AB"[Studio.document.deck]
    width: 720
    height: Math.min(640, parent.height - 60)
    onClosed: search.text = ""

    Connections {
        target: root.presets

        function onChanged(): void {
            if (!root.layering)
                list.currentIndex = root.presets.currentRow;
        }
    }
    Field {
        id: search

        objectName: "search"
        Layout.fillWidth: true
        placeholderText: "Search names and descriptions"
        onTextChanged: {
            root.presets.search = text;
            list.currentIndex = root.layering ? -1 : root.presets.currentRow;
        }
        onAccepted: root.finish()
        Keys.onUpPressed: root.choose(list.currentIndex - 1)
        Keys.onDownPressed: root.choose(list.currentIndex + 1)
    }
    RowList {
        id: list

        Layout.fillWidth: true
        Layout.fillHeight: true
        model: root.presets.rows
        Accessible.name: "Presets"
        delegate: Column {
            id: row

            required property int index
            required property string name
            required property string description
            required property string section
            required property int voices

            objectName: name
            width: list.width - 10

            Heading {
                visible: text !== ""
                x: Theme.padding
                height: 26
                text: row.section
            }
            Rectangle {
                objectName: "preset:" + row.name
                width: row.width
                height: 28
                radius: Theme.radius
                color: row.ListView.isCurrentItem ? Theme.hover : area.containsMouse ? Theme.raised : "transparent"
                Accessible.role: Accessible.ListItem
                Accessible.name: row.name
                Accessible.description: row.description
                Accessible.selectable: true
                Accessible.selected: row.ListView.isCurrentItem
                Accessible.onPressAction: root.choose(row.index)

                RowLayout {
                    anchors.fill: parent
                    anchors.leftMargin: Theme.padding
                    anchors.rightMargin: Theme.padding

                    Caption {
                        Layout.preferredWidth: 150
                        text: row.name
                        color: row.ListView.isCurrentItem ? Theme.accent : Theme.text
                        font.weight: Font.Medium
                    }
                    Caption {
                        Layout.fillWidth: true
                        text: row.description
                        color: Theme.dimText
                    }
                    Caption {
                        visible: row.voices > 1
                        text: row.voices + " voices"
                        color: Theme.faintText
                        font.pixelSize: Theme.smallFont
                    }
                }
                MouseArea {
                    id: area

                    anchors.fill: parent
                    hoverEnabled: true
                    onClicked: root.choose(row.index)
                    onDoubleClicked: root.finish()
                }
            }
        }

        Caption {
            anchors.centerIn: parent
            visible: list.count === 0
            text: "No preset matches."
            color: Theme.dimText
        }
    }
    RowLayout {
        PushButton {
            objectName: "import"
            text: "Import…"
            tip: "Copy Spectrail or FDverb presets into your library."
            onClicked: root.importWanted()
        }
        PushButton {
            text: "Save as…"
            tip: "Save the present sound as a preset of your own."
            onClicked: root.saveWanted()
        }
        PushButton {
            objectName: "rename-preset"
            text: "Rename…"
            tip: "Rename this preset of yours."
            enabled: root.presets.isOwn(root.chosenName)
            onClicked: root.renameWanted(root.chosenName)
        }
        PushButton {
            objectName: "delete-preset"
            text: "Delete…"
            tip: "Delete this preset of yours."
            enabled: root.presets.isOwn(root.chosenName)
            onClicked: root.deleteWanted(root.chosenName)
        }
        Spacer {}
        PushButton {
            objectName: "browser-done"
            text: root.layering ? "Add as a layer" : "Done"
            lit: true
            enabled: !root.layering || list.currentIndex >= 0
            onClicked: root.layering ? root.finish() : root.close()
        }
    }
}
