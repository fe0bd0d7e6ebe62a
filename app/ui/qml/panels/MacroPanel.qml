pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// The macros that the preset uses, beside the pictures.
Panel {
    id: root

    readonly property int macroHeight: 78

    visible: Studio.modulation.macros.count > 0
    implicitWidth: grid.columns * 66 + 2 * Theme.gap
    Accessible.role: Accessible.Grouping
    Accessible.name: "Macros"

    Heading {
        x: 10
        height: 32
        text: "Macros"
    }
    Grid {
        id: grid

        x: Theme.gap
        y: 32
        columns: Math.max(1, Math.ceil(Studio.modulation.macros.count / Math.max(2, Math.floor((root.height - y) / root.macroHeight))))

        Repeater {
            model: Studio.modulation.macros
            delegate: Knob {
                required property string macroKey

                width: 66
                height: root.macroHeight
                key: macroKey
            }
        }
    }
}
