pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// One of several values. The view-model owns `current`.
Picker {
    id: root

    // A list of {value, label}.
    property var options: []
    property var current

    signal chosen(var value)

    label: options.find(option => option.value === current)?.label ?? String(current)
    onClicked: menu.open()

    DropMenu {
        id: menu

        y: root.height + 2
        width: root.width

        Repeater {
            model: root.options
            delegate: MenuRow {
                required property var modelData

                objectName: "option:" + label
                label: modelData.label
                ticked: modelData.value === root.current
                onTriggered: {
                    menu.close(); // first, since the choice can replace these rows
                    root.chosen(modelData.value);
                }
            }
        }
    }
}
