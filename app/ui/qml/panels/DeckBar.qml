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
            objectName: "copy"
            Layout.leftMargin: Theme.narrow ? 4 : 10
            implicitWidth: 56
            text: Studio.document.deck === 0 ? "A → B" : "B → A"
            tip: "Copy this preset to the other side, to try a change against it."
            name: root.commands.copy.text
            onClicked: root.commands.copy.trigger()
        }
        PushButton {
            objectName: "match"
            implicitWidth: Theme.narrow ? 70 : 108
            text: lit ? (Theme.narrow ? "" : "Match ") + Studio.decks.matchText : Theme.narrow ? "Match" : "Match levels"
            name: "Match levels" + (lit ? ", " + Studio.decks.matchText : "")
            tip: "Turn the louder side down until A and B are equally loud, so that louder does not pass for better."
            lit: Studio.decks.levelMatch
            toggles: true
            tint: Theme.dimText
            fontSize: lit ? Theme.smallFont : Theme.normalFont
            onClicked: root.commands.match.trigger()
        }
        PushButton {
            objectName: "dry-lock"
            visible: !Theme.narrow // it is in the menu too, and the Dry knob tells of it
            text: "Dry lock"
            tip: "Keep the dry level as it is while you load presets."
            lit: Studio.presets.dryLock
            toggles: true
            tint: Theme.dimText
            onClicked: root.commands.dryLock.trigger()
        }
        PushButton {
            objectName: "freeze-all"
            Layout.leftMargin: Theme.narrow ? 4 : 10
            glyph: "freeze"
            text: "FREEZE"
            name: "Freeze all voices"
            tip: "Hold the tails of all this preset's voices for ever (F)."
            lit: Studio.decks.frozen
            toggles: true
            tint: Theme.ice
            onClicked: root.commands.freeze.trigger()

            MenuArea {
                key: "freeze"
                name: "Freeze"
            }
        }
        PushButton {
            objectName: "gate-all"
            implicitWidth: Theme.narrow ? 54 : 86
            text: Theme.narrow ? (lit ? "Closed" : "Gate") : lit ? "Gate closed" : "Gate open"
            name: "Close the gate of all voices"
            tip: "While frozen, a closed gate keeps new sound out of the tail (G)."
            lit: Studio.decks.gateClosed
            toggles: true
            tint: Theme.ice
            onClicked: root.commands.gate.trigger()

            MenuArea {
                key: "gate"
                name: "Gate"
            }
        }
        PushButton {
            objectName: "bypass"
            Layout.leftMargin: Theme.narrow ? 4 : 10
            text: "Bypass"
            tip: "Hear the input alone (Y). The tails keep developing."
            lit: Studio.decks.bypass
            toggles: true
            tint: Theme.warning
            onClicked: root.commands.bypass.trigger()
        }
        PushButton {
            objectName: "panic"
            text: "Panic"
            tip: "Clear all tails at once, frozen ones too (X). Undo brings a held sound back."
            onClicked: root.commands.panic.trigger()
        }
    }
}
