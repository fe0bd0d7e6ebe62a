import QtQuick
import Spectrail

// One entry of Commands.menus.
DropMenu {
    id: root

    required property var definition
    readonly property Component gap: MenuGap {}

    title: "&" + definition.title
    Component.onCompleted: {
        for (const command of definition.entries) {
            if (command === null)
                addItem(gap.createObject(root.contentItem) as Item);
            else
                addAction(command);
        }
    }
}
