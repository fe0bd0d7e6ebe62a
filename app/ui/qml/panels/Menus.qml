pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Controls.Basic
import Spectrail

MenuBar {
    id: root

    required property Commands commands
    readonly property Component commandMenu: CommandMenu {}

    leftPadding: 116
    topPadding: 4
    Accessible.name: "Menus"
    delegate: MenuBarItem {
        id: item

        implicitHeight: 24
        Accessible.name: text.replace("&", "")
        focusPolicy: Qt.NoFocus
        leftPadding: 10
        rightPadding: 10
        contentItem: Caption {
            text: item.text.replace("&", "")
            color: item.highlighted ? Theme.text : Theme.dimText
        }
        background: Rectangle {
            color: item.highlighted ? Theme.raised : "transparent"
            radius: Theme.radius
        }
    }
    background: Item {
        Caption {
            x: 16
            y: 4
            height: 24
            text: "SPECTRAIL"
            font.weight: Font.Bold
            font.letterSpacing: 2.2
        }
    }
    Component.onCompleted: {
        for (const definition of commands.menus)
            addMenu(commandMenu.createObject(root, { definition }) as Menu);
    }
}
