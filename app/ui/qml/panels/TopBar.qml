import QtQuick
import QtQuick.Layouts
import Spectrail

// The menus, and what acts on all that sounds.
RowLayout {
    id: root

    required property Commands commands

    spacing: Theme.gap

    Caption {
        Layout.leftMargin: 10
        Layout.rightMargin: 12
        text: "SPECTRAIL"
        font.weight: Font.Bold
        font.letterSpacing: 2.2
    }
    Menus {
        commands: root.commands
    }
    Spacer {}
    Lever {
        objectName: "bypass"
        implicitHeight: 24
        text: "Bypass"
        tip: "Hear the input alone (Y). The tails keep developing."
        tint: Theme.warning
        command: root.commands.bypass
    }
    PushButton {
        objectName: "panic"
        Layout.rightMargin: 10
        implicitHeight: 22
        text: "Panic"
        tip: "Clear all tails at once, frozen ones too (X). Undo brings a held sound back."
        command: root.commands.panic
    }
}
