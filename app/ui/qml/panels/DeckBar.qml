import QtQuick
import QtQuick.Layouts
import Spectrail

Panel {
    id: root

    required property Commands commands

    implicitHeight: 46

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
            Layout.leftMargin: 10
            implicitWidth: 56
            text: Studio.document.deck === 0 ? "A → B" : "B → A"
            tip: "Copy this preset to the other side, to try a change against it."
            Accessible.name: root.commands.copy.text
            onClicked: root.commands.copy.trigger()
        }
        PushButton {
            objectName: "match"
            implicitWidth: 108
            text: lit ? "Match " + Studio.decks.matchText : "Match levels"
            tip: "Turn the louder side down until A and B are equally loud, so that louder does not pass for better."
            lit: Studio.decks.levelMatch
            tint: Theme.dimText
            fontSize: lit ? Theme.smallFont : Theme.normalFont
            onClicked: root.commands.match.trigger()
        }
        PushButton {
            objectName: "dry-lock"
            text: "Dry lock"
            tip: "Keep the dry level as it is while you load presets."
            lit: Studio.presets.dryLock
            tint: Theme.dimText
            onClicked: root.commands.dryLock.trigger()
        }
        PushButton {
            objectName: "freeze-all"
            Layout.leftMargin: 10
            glyph: "freeze"
            text: "FREEZE"
            tip: "Hold the tails of all this preset's voices for ever (F)."
            lit: Studio.decks.frozen
            tint: Theme.ice
            onClicked: root.commands.freeze.trigger()
        }
        PushButton {
            objectName: "gate-all"
            implicitWidth: 86
            text: lit ? "Gate closed" : "Gate open"
            tip: "While frozen, a closed gate keeps new sound out of the tail (G)."
            lit: Studio.decks.gateClosed
            tint: Theme.ice
            onClicked: root.commands.gate.trigger()
        }
        PushButton {
            objectName: "bypass"
            Layout.leftMargin: 10
            text: "Bypass"
            tip: "Hear the input alone (Y). The tails keep developing."
            lit: Studio.decks.bypass
            tint: Theme.warning
            onClicked: root.commands.bypass.trigger()
        }
        PushButton {
            objectName: "panic"
            text: "Panic"
            tip: "Clear all tails at once, frozen ones too (X)."
            onClicked: root.commands.panic.trigger()
        }
    }
}
