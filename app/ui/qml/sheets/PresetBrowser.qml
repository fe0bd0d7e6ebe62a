pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// Choosing a row loads it at once, so that presets can be tried while the sound plays.
Sheet {
    id: root

    // Whether a row is added to the preset, instead of replacing it.
    property bool layering: false
    // Whether Space belongs to the search.
    property bool typing: false
    readonly property Presets presets: Studio.presets
    readonly property string chosenName: list.currentItem?.objectName ?? ""
    readonly property bool chosenIsOwn: chosenName !== "" && !presets.isFactory(chosenName)

    signal importWanted
    signal saveWanted
    signal renameWanted(string name)
    signal deleteWanted(string name)

    function browse(asLayer: bool): void {
        layering = asLayer;
        presets.rescan();
        open();
        list.currentIndex = presets.currentRow;
        list.positionViewAtIndex(Math.max(0, list.currentIndex), ListView.Center);
        search.forceActiveFocus();
    }

    function choose(row: int): void {
        if (row < 0 || row >= list.count)
            return;
        list.currentIndex = row;
        typing = false;
        if (!layering)
            presets.load(Studio.document.deck, presets.rows.value(row, "name"));
    }

    function finish(): void {
        // A whole name that was typed stands first. Choosing the present row again drops the preset's edits.
        const isNamed = typing && list.count > 0 && presets.rows.value(0, "name").toLowerCase() === search.text.trim().toLowerCase();
        choose(isNamed ? 0 : Math.max(0, list.currentIndex));
        if (layering && list.currentIndex >= 0)
            presets.addAsLayer(presets.rows.value(list.currentIndex, "name"));
        close();
    }

    title: (layering ? "Add a layer to " : "Presets for ") + "AB"[Studio.document.deck]
    width: 880
    height: Math.min(640, parent.height - 60)
    onClosed: {
        search.text = "";
        presets.filter = 0;
    }

    Connections {
        target: root.presets

        function onChanged(): void {
            if (!root.layering)
                list.currentIndex = root.presets.currentRow;
        }
    }
    Field {
        id: search

        // The plug-in's editor reads this, and then gives Space to the host.
        readonly property bool spacePlays: text === "" || !root.typing

        objectName: "search"
        Layout.fillWidth: true
        placeholderText: "Search names and descriptions"
        onTextChanged: {
            root.presets.search = text;
            list.currentIndex = root.layering ? -1 : root.presets.currentRow;
        }
        onTextEdited: root.typing = true
        onAccepted: root.finish()
        Keys.onSpacePressed: event => {
            event.accepted = Studio.standalone && spacePlays;
            if (event.accepted)
                Studio.transport.playing = !Studio.transport.playing;
        }
        Keys.onUpPressed: root.choose(list.currentIndex - 1)
        Keys.onDownPressed: root.choose(list.currentIndex + 1)
    }
    RowLayout {
        spacing: 14

        RowList {
            id: filters

            Layout.preferredWidth: 160
            Layout.fillHeight: true
            model: root.presets.filters
            activeFocusOnTab: true
            Accessible.name: "Categories"
            Keys.onUpPressed: root.presets.filter = Math.max(0, root.presets.filter - 1)
            Keys.onDownPressed: root.presets.filter = Math.min(count - 1, root.presets.filter + 1)
            delegate: ListRow {
                id: filter

                required property int index
                required property string modelData

                objectName: "filter:" + modelData
                width: filters.width
                selected: index === root.presets.filter
                border.color: selected && filters.activeFocus ? Theme.dimText : "transparent"
                Accessible.name: modelData
                onChosen: root.presets.filter = index

                Caption {
                    x: Theme.padding
                    height: filter.height
                    text: filter.modelData
                    color: filter.selected ? Theme.text : Theme.dimText
                }
            }
        }
        RowList {
            id: list

            Layout.fillWidth: true
            Layout.fillHeight: true
            model: root.presets.rows
            Accessible.name: "Presets"
            delegate: PresetRow {
                width: list.width - 10
                onChosen: root.choose(index)
                onDoubleClicked: root.finish()
            }

            Caption {
                anchors.centerIn: parent
                visible: list.count === 0
                text: search.text !== "" ? "No preset matches." : root.presets.filter === 1 ? "Click a preset's star to keep it here." : "What you save comes here."
                color: Theme.dimText
            }
        }
    }
    RowLayout {
        PushButton {
            objectName: "import"
            text: "Import…"
            tip: "Copy Spectrail or FDverb presets into your library, or the preset in a render or take."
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
            enabled: root.chosenIsOwn
            onClicked: root.renameWanted(root.chosenName)
        }
        PushButton {
            objectName: "delete-preset"
            text: "Delete…"
            tip: "Move this preset of yours to the trash."
            enabled: root.chosenIsOwn
            onClicked: root.deleteWanted(root.chosenName)
        }
        PushButton {
            readonly property bool starred: (list.currentItem as PresetRow)?.favourite ?? false

            objectName: "favourite"
            glyph: "star"
            name: "Favourite"
            tip: starred ? "Take this preset out of your favourites." : "Make this preset a favourite."
            enabled: root.chosenName !== ""
            lit: starred
            toggles: true
            onClicked: root.presets.toggleFavourite(root.chosenName)
        }
        Spacer {}
        Lever {
            objectName: "dry-lock"
            Layout.rightMargin: 12
            visible: !root.layering
            text: "Dry lock"
            tip: "Keep the dry level as it is while you load presets."
            lit: root.presets.dryLock
            onClicked: root.presets.dryLock = !lit
        }
        PushButton {
            objectName: "browser-done"
            text: root.layering ? "Add as a layer" : "Done"
            lit: true
            enabled: !root.layering || list.currentIndex >= 0
            onClicked: root.layering ? root.finish() : root.close()
        }
    }
}
