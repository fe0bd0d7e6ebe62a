import QtQuick
import QtQuick.Layouts
import Spectrail

// What an export and a batch share.
RowLayout {
    id: root

    readonly property Exporter exporter: Studio.exporter

    Choice {
        objectName: "export-format"
        Layout.fillWidth: true
        name: "Format"
        tip: "Float keeps peaks above full scale. The others clip them."
        options: Array.from(root.exporter.formats, (label, value) => ({ value, label }))
        current: root.exporter.format
        onChosen: value => root.exporter.format = value
    }
    PushButton {
        objectName: "reverse"
        text: "Reverse"
        tip: "Reverse reverb: the tail swells into the sound."
        toggles: true
        lit: root.exporter.reverse
        tint: Theme.dimText
        onClicked: root.exporter.reverse = !lit
    }
    PushButton {
        objectName: "stems"
        text: "With stems"
        tip: "Also write the dry signal and each voice as files that add up to the mix."
        toggles: true
        lit: root.exporter.stems
        tint: Theme.dimText
        onClicked: root.exporter.stems = !lit
    }
    PushButton {
        objectName: "normalize"
        text: "Normalize to −1 dB"
        tip: "Scale the result so that its peak is at −1 dBFS."
        toggles: true
        lit: root.exporter.normalize
        tint: Theme.dimText
        onClicked: root.exporter.normalize = !lit
    }
}
