pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    required property var menus

    title: "Keyboard and mouse"
    width: 1120

    RowLayout {
        spacing: 24

        Repeater {
            model: root.menus.slice(0, -1)
            delegate: ColumnLayout {
                id: column

                required property var modelData

                Layout.alignment: Qt.AlignTop
                spacing: Theme.gap

                Heading { text: column.modelData.title }
                Repeater {
                    model: column.modelData.entries.filter(command => command?.keys)
                    delegate: RowLayout {
                        id: row

                        required property var modelData

                        Caption {
                            Layout.fillWidth: true
                            text: row.modelData.text.replace("…", "").replace(/^(Undo|Redo) .*/, "$1")
                        }
                        Caption {
                            text: row.modelData.keys
                            color: Theme.accent
                        }
                    }
                }
            }
        }
    }
    Heading {
        Layout.topMargin: Theme.gap
        text: "Controls"
    }
    Note {
        text: "Tab moves between controls, Enter presses a button, and Alt with a menu's first letter opens it.\n"
            + "Knobs: drag, wheel or arrow keys, with Shift for fine steps. Double-click or Delete resets. "
            + "Click the value, press Enter or just type to enter one, such as 2.5 s, 2,5 or 1.2k.\n"
            + "Pictures: the wheel zooms frequency, and with Ctrl time. Drag, or press Up and Down, to pan. "
            + "Left, Right, and Shift with Up or Down move the read-out. "
            + "Double-click the envelope-gram to add a decay point, and a point to remove it.\n"
            + "Waveform: click or press Left and Right to jump. Drag to loop a region, or press Up and Down to set its ends."
    }
}
