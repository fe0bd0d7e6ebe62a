import QtQuick
import Spectrail

// A parameter that is on or off, by its key.
Cell {
    id: root

    property alias key: parameter.key
    // What it does, under its state.
    property string detail
    readonly property alias scope: parameter.scope

    ParameterControl {
        id: parameter

        document: Studio.document
    }
    CellLabel {
        text: parameter.label
        color: parameter.modulated || parameter.followsCurve ? Theme.motion : Theme.dimText
    }
    Lever {
        objectName: parameter.key
        y: 17
        width: root.width
        height: Theme.knobSize - 4
        tip: parameter.help
        lit: parameter.value !== 0
        name: parameter.name + " " + parameter.text
        onClicked: parameter.cycle()

        MenuArea {
            key: parameter.key
            control: parameter
        }
    }
    CellLabel {
        y: Theme.knobSize + 14
        text: parameter.text
        color: Theme.text
        font.pixelSize: Theme.normalFont
        font.weight: Font.Medium
    }
    CellLabel {
        y: Theme.knobSize + 29
        text: parameter.followsCurve ? parameter.scope : root.detail
        color: Theme.faintText
        font.pixelSize: Theme.tinyFont
    }
}
