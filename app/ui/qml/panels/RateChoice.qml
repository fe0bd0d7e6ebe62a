import QtQuick
import Spectrail

// The preset's reference rate.
Cell {
    id: root

    implicitWidth: 70

    ParameterControl {
        id: rate

        document: Studio.document
        key: "reference-rate"
    }
    Caption {
        width: root.width
        height: 16
        text: "Sized for"
        color: Theme.dimText
        font.pixelSize: Theme.smallFont
        horizontalAlignment: Text.AlignHCenter
    }
    Choice {
        objectName: rate.key
        x: Math.round((root.width - width) / 2)
        y: 18
        width: Math.min(root.width, 90)
        height: 21
        horizontalPadding: 4
        fontSize: Theme.smallFont
        name: rate.name
        tip: rate.help
        label: rate.value === 0 ? "any" : rate.value / 1000 + "k"
        options: Array.from([0, 44100, 48000, 96000, 192000, 384000], value => ({ value, label: value === 0 ? "any rate" : value / 1000 + " kHz" }))
        current: rate.value
        onChosen: value => rate.value = value
    }
}
