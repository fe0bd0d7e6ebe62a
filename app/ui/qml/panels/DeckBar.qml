import QtQuick
import QtQuick.Layouts
import Spectrail

Panel {
    id: root

    required property Commands commands

    implicitHeight: Theme.low ? 40 : 46

    RowLayout {
        anchors.fill: parent
        anchors.leftMargin: 10
        anchors.rightMargin: 10
        spacing: 4

        DeckSlot {
            Layout.preferredWidth: 250
            deck: 0
            commands: root.commands
        }
        Crossfader {}
        DeckSlot {
            Layout.preferredWidth: 250
            deck: 1
            commands: root.commands
        }
        PushButton {
            objectName: "save"
            Layout.leftMargin: Theme.narrow ? 4 : 10
            implicitWidth: 62
            text: Studio.document.deck === 0 ? "Save A" : "Save B"
            tip: "Save this preset as one of your own, with the sound that it holds."
            command: root.commands.save
        }
        PushButton {
            objectName: "copy"
            implicitWidth: 56
            text: Studio.document.deck === 0 ? "A → B" : "B → A"
            tip: "Copy this preset to the other side, to try a change against it."
            name: root.commands.copy.text
            command: root.commands.copy
        }
        Lever {
            objectName: "match"
            implicitWidth: Theme.narrow ? 92 : 116
            text: Theme.narrow ? "Match" : "Match levels"
            detail: lit ? Studio.decks.matchText : ""
            name: "Match levels" + (lit ? ", " + Studio.decks.matchText : "")
            tip: "Turn the louder side down until A and B are equally loud, so that louder does not pass for better."
            tint: Theme.text
            command: root.commands.match
        }
        PushButton {
            objectName: "freeze-all"
            Layout.leftMargin: Theme.narrow ? 4 : 10
            glyph: "freeze"
            text: "FREEZE"
            name: "Freeze all voices"
            tip: "Hold this preset's tails for ever (F). To hold just one chord, close the gate too."
            toggles: true
            tint: Theme.ice
            command: root.commands.freeze

            Rectangle {
                objectName: "partly-frozen"
                visible: Studio.voices.anyFrozen && !Studio.decks.frozen
                anchors.fill: parent
                radius: Theme.radius
                color: Qt.alpha(Theme.ice, 0.2)
                border.color: Theme.ice
            }
            MenuArea {
                key: "freeze"
                name: "Freeze"
            }
        }
        Lever {
            objectName: "gate-all"
            implicitWidth: 142
            text: "Close gate"
            detail: lit ? "new sound stays out" : "open: sound gets in"
            name: "Close the gate of all voices"
            tip: "While frozen, a closed gate keeps new sound out of the tail, and the preset keeps what is in it (G)."
            tint: Theme.ice
            command: root.commands.gate

            MenuArea {
                key: "gate"
                name: "Gate"
            }
        }
    }
}
