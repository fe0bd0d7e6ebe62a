import QtQuick
import Spectrail

// A parameter with a few named values, by its key. Two fit into a cell.
Column {
    property alias key: control.key

    width: parent.width
    spacing: 2

    ParameterControl {
        id: control

        document: Studio.document
    }
    Caption {
        width: parent.width
        height: 16
        text: control.label
        color: Theme.dimText
        font.pixelSize: Theme.smallFont
        horizontalAlignment: Text.AlignHCenter
    }
    PushButton {
        objectName: control.key
        x: Math.round((parent.width - width) / 2)
        width: Math.min(parent.width, 80)
        height: 21
        text: control.text
        tip: control.help
        lit: control.value !== 0
        fontSize: Theme.smallFont
        Accessible.name: control.label + " " + control.text
        onClicked: control.cycle()
    }
}
