pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Spectrail

// The app's window, and the plug-in's editor.
ApplicationWindow {
    id: root

    readonly property AppSheets appSheets: appSheetsLoader.item as AppSheets

    title: (Studio.takes?.recording ? "● " : "") + "Spectrail"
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
    onClosing: close => close.accepted = appSheets?.mayQuit() ?? true

    // For Qt's own file dialogs, on a desktop that has none.
    palette {
        window: Theme.panel
        windowText: Theme.text
        base: Theme.well
        text: Theme.text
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

    menuBar: Menus { commands: allCommands }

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
        property: "narrow"
        value: root.width < 1240
    }
    Binding {
        target: Theme
        property: "low"
        value: root.height < 680
    }
    Binding {
        target: Studio
        property: "shown"
        value: root.visible && root.visibility !== Window.Minimized
    }
    Loader {
        id: appSheetsLoader

        anchors.fill: parent
        active: Studio.standalone
        sourceComponent: AppSheets {}
    }
    Loader {
        id: appCommands

        active: root.appSheets !== null
        sourceComponent: AppCommands { sheets: root.appSheets }
    }
    Commands {
        id: allCommands

        sheets: allSheets
        app: appCommands.item as AppCommands
    }
    Sheets {
        id: allSheets

        anchors.fill: parent
        menus: allCommands.menus
        app: root.appSheets
    }
    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.gap
        anchors.topMargin: 4
        anchors.bottomMargin: 4
        spacing: Theme.gap

        Loader {
            Layout.fillWidth: true
            visible: Studio.standalone
            active: allCommands.app !== null
            sourceComponent: TransportBar { commands: allCommands.app }
        }
        DeckBar {
            Layout.fillWidth: true
            commands: allCommands
        }
        RowLayout {
            spacing: Theme.gap

            ViewsPanel {
                Layout.fillWidth: true
                Layout.fillHeight: true
                commands: allCommands
            }
            MacroPanel { Layout.fillHeight: true }
        }
        Rack {
            Layout.fillHeight: false
            commands: allCommands
        }
        StatusLine {
            Layout.topMargin: -2
            commands: allCommands
        }
    }
    DropArea {
        id: drop

        anchors.fill: parent
        onDropped: event => {
            for (const url of event.urls)
                Studio.openDropped(url);
            event.accept(Qt.CopyAction);
        }

        FocusRing {
            visible: drop.containsDrag
            anchors.margins: 2
            border.color: Theme.accent
            border.width: 2
        }
    }
}
