import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Spectrail

ApplicationWindow {
    id: root

    title: (Studio.takes.recording ? "● " : "") + "Spectrail"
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
    onClosing: close => close.accepted = allSheets.mayQuit()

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
    Commands {
        id: allCommands

        sheets: allSheets
    }
    Sheets {
        id: allSheets

        anchors.fill: parent
        menus: allCommands.menus
    }
    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.gap
        anchors.topMargin: 4
        anchors.bottomMargin: 4
        spacing: Theme.gap

        TransportBar {
            Layout.fillWidth: true
            commands: allCommands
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
