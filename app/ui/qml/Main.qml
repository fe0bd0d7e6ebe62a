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
    width: Studio.windowWidth
    height: Studio.windowHeight
    minimumWidth: 1240
    minimumHeight: 660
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
            const size = Qt.size(root.width, root.height); // each assignment below resets both
            if (root.visibility === Window.Windowed) {
                Studio.windowWidth = size.width;
                Studio.windowHeight = size.height;
            }
        }
    }
    Binding {
        target: Theme
        property: "accent"
        value: Theme.deckColor(Studio.document.deck)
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
        ViewsPanel {
            Layout.fillWidth: true
            Layout.fillHeight: true
            commands: allCommands
        }
        RowLayout {
            Layout.fillHeight: false
            spacing: Theme.gap

            VoicePanel {
                Layout.fillWidth: true
                Layout.fillHeight: true
                commands: allCommands
            }
            ParameterPanels {}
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
