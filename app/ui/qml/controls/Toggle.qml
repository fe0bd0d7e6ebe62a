import QtQuick
import Spectrail

// A parameter with a few named values, by its key. Two fit into a cell.
Column {
    property alias key: parameter.key

    width: parent.width
    spacing: 2

    ParameterControl {
        id: parameter

        document: Studio.document
    }
    Caption {
        width: parent.width
        height: 16
        text: parameter.label
        color: parameter.modulated ? Theme.motion : Theme.dimText
        font.pixelSize: Theme.smallFont
        horizontalAlignment: Text.AlignHCenter
    }
    PushButton {
        objectName: parameter.key
        x: Math.round((parent.width - width) / 2)
        width: Math.min(parent.width - 2, 80)
        height: 21
        text: parameter.text
        tip: parameter.help
        lit: parameter.value !== 0
        fontSize: Theme.smallFont
        name: parameter.name + " " + parameter.text
        onClicked: parameter.cycle()

        MenuArea {
            key: parameter.key
            control: parameter
        }
    }
}
