import QtQuick
import QtQuick.Layouts
import Spectrail

// What an export and a batch share.
ColumnLayout {
    id: root

    readonly property Exporter exporter: Studio.exporter
    // The exporter or the batcher. Each has its own layout and direction.
    required property RenderTask task

    spacing: Theme.low ? 8 : 12

    RowLayout {
        visible: Studio.speed.stretched

        Caption {
            text: Studio.speed.still ? `Speed is Still, so the moment at ${Studio.transport.position.toFixed(2)} s lasts for` : `As Speed is set, it is ${Studio.speed.text}.`
        }
        Field {
            objectName: "still-length"
            visible: Studio.speed.still
            implicitWidth: 90
            placeholderText: "Length"
            text: root.exporter.stillLength
            onTextEdited: root.exporter.stillLength = text
        }
    }
    RowLayout {
        Choice {
            objectName: "export-format"
            Layout.fillWidth: true
            name: "Format"
            tip: "Float keeps peaks above full scale. The others clip them."
            options: Array.from(root.exporter.formats, (label, value) => ({ value, label }))
            current: root.exporter.format
            onChosen: value => root.exporter.format = value
        }
        Choice {
            objectName: "export-layout"
            Layout.fillWidth: true
            name: "Channels"
            tip: "Each speaker gets a reverb of its own. WAV holds any layout."
            options: [
                { value: "stereo", label: "Stereo" },
                { value: "same", label: "The channels of the source" },
                { value: "quad", label: "Quad" },
                { value: "5.1", label: "5.1" },
                { value: "7.1", label: "7.1" },
                { value: "7.1.4", label: "7.1.4" },
                { value: "ambix1", label: "AmbiX, first order" },
                { value: "ambix2", label: "AmbiX, second order" },
                { value: "ambix3", label: "AmbiX, third order" }
            ]
            current: root.task.layout
            onChosen: value => root.task.layout = value
        }
    }
    RowLayout {
        spacing: 16

        Lever {
            objectName: "reverse"
            text: "Reverse"
            tip: "Reverse reverb: the tail swells into the sound."
            lit: root.task.reverse
            onClicked: root.task.reverse = !lit
        }
        Lever {
            objectName: "stems"
            text: "With stems"
            tip: "Also write the dry signal and each voice as files that add up to the mix."
            lit: root.exporter.stems
            onClicked: root.exporter.stems = !lit
        }
        Lever {
            objectName: "normalize"
            text: `Normalize to ${String(root.exporter.normalizedDbfs).replace("-", "−")} dB`
            tip: "Scale the result so that its peak is at that level."
            lit: root.exporter.normalize
            onClicked: root.exporter.normalize = !lit
        }
    }
}
