pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Spectrail

// The app's window, and the plug-in's editor.
ApplicationWindow {
    id: root

    // Made here and not by a Loader, so that they are there from the first binding on.
    readonly property AppSheets appSheets: Studio.standalone ? appSheetsType.createObject(contentItem) as AppSheets : null
    readonly property AppCommands appCommands: Studio.standalone ? appCommandsType.createObject(contentItem, { sheets: appSheets }) as AppCommands : null

    title: (Studio.takes?.recording ? "● " : "")
        + (Studio.projects?.inUse ? `${Studio.projects.name}${Studio.projects.modified ? " *" : ""} – ` : "") + "Spectrail"
    visible: true
    width: Math.max(minimumWidth, Studio.firstSize.width)
    height: Math.max(minimumHeight, Studio.firstSize.height)
    minimumWidth: 1000
    minimumHeight: 510 // what a screen of 576 leaves beside a title bar and a panel
    color: Theme.window
    font.family: Theme.fontFamily
    font.pixelSize: Theme.normalFont
    onWidthChanged: resized.restart()
    onHeightChanged: resized.restart()
    Component.onCompleted: Studio.watch(root)
    onClosing: close => close.accepted = appSheets?.mayQuit() ?? true

    // For Qt's own file dialogs, on a desktop that has none.
    palette {
        window: Theme.panel
        windowText: Theme.text
        base: Theme.well
        text: Theme.text
        placeholderText: Theme.dimText
        button: Theme.raised
        buttonText: Theme.text
        brightText: Theme.text
        light: Theme.panel
        midlight: Theme.hover
        mid: Theme.track
        dark: Theme.track
        highlight: Theme.track
        highlightedText: Theme.text
    }

    Timer {
        id: resized

        interval: 300
        onTriggered: {
            if (root.visibility === Window.Windowed) {
                Studio.windowWidth = root.width;
                Studio.windowHeight = root.height;
            }
        }
    }
    Binding {
        target: Theme
        property: "accent"
        value: Theme.deckColor(Studio.document.deck)
    }
    Binding {
        target: Theme
        property: "windowWidth"
        value: root.width
    }
    Binding {
        target: Theme
        property: "windowHeight"
        value: root.height
    }
    Component {
        id: appSheetsType

        AppSheets { anchors.fill: parent }
    }
    Component {
        id: appCommandsType

        AppCommands {}
    }
    Commands {
        id: allCommands

        sheets: allSheets
        app: root.appCommands
    }
    Sheets {
        id: allSheets

        anchors.fill: parent
        menus: allCommands.menus
        app: root.appSheets
    }
    // This lies below the panels, so that a deck's own DropArea comes first.
    DropArea {
        id: drop

        anchors.fill: parent
        onDropped: event => {
            if (!Studio.batcher?.offer(event.urls)) {
                for (const url of event.urls)
                    Studio.openDropped(url);
            }
            event.accept(Qt.CopyAction);
        }
    }
    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.gap
        anchors.topMargin: 4
        anchors.bottomMargin: 4
        spacing: Theme.gap

        TopBar {
            Layout.bottomMargin: -2
            commands: allCommands
        }
        Repeater {
            model: Studio.standalone ? 1 : 0
            delegate: TransportBar {
                Layout.fillWidth: true
                commands: allCommands.app
            }
        }
        DeckBar {
            Layout.fillWidth: true
            commands: allCommands
        }
        Item {
            Layout.fillWidth: true
            Layout.fillHeight: true

            ViewsPanel {
                anchors.fill: parent
                anchors.rightMargin: macros.visible ? macros.width + Theme.gap : 0
                commands: allCommands
            }
            MacroPanel {
                id: macros

                anchors.right: parent.right
                height: parent.height
            }
        }
        Rack {
            Layout.fillHeight: false
            Layout.preferredHeight: showsKnobs ? Theme.rackHeight : Math.max(Theme.rackHeight, 0.44 * root.height)
            commands: allCommands
        }
        StatusLine {
            Layout.fillWidth: true
            Layout.topMargin: -2
            commands: allCommands
        }
    }
    DropMark {
        area: drop
        anchors.margins: 2
    }
}
