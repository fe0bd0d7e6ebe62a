import QtQuick
import QtQuick.Layouts
import Spectrail

RowLayout {
    spacing: Theme.gap

    KnobPanel {
        title: "Early reflections"
        columns: 3

        Knob { key: "echoes" }
        Knob { key: "pre-delay" }
        Knob { key: "er-decay-scale" }
        Knob { key: "er-send" }
        Cell {
            Layout.columnSpan: 2

            TapPlot {
                x: 4
                width: parent.width - 6
                height: 42
            }
            Toggle {
                key: "er-pattern"
                y: 44
            }
        }
    }
    KnobPanel {
        title: "Tail"
        columns: 5

        Knob { key: "size" }
        Knob { key: "hop" }
        Knob { key: "decay" }
        Knob { key: "attack" }
        TogglePair { upper: "mode"; lower: "carrier" }
        Knob {
            key: "tail-delay"
            detail: Studio.status.raisedDelay
        }
        Knob { key: "tilt" }
        Knob { key: "color" }
        Knob { key: "seed" }
        TogglePair { upper: "freeze"; lower: "gate" }
    }
    KnobPanel {
        title: "Pitch"
        columns: 2

        Knob { key: "transpose"; Layout.columnSpan: 2 }
        Knob { key: "shift" }
        Knob { key: "drift" }
    }
    KnobPanel {
        title: "Band"
        columns: 1

        Knob { key: "high-cut" }
        Knob { key: "low-cut" }
    }
    KnobPanel {
        title: "Stereo"
        columns: 1

        Knob { key: "width" }
        Cell {
            Toggle { key: "link" }
        }
    }
    KnobPanel {
        title: "Levels"
        columns: 2

        Knob {
            key: "dry-level"
            detail: Studio.presets.dryLock ? "locked" : ""
            Layout.columnSpan: 2
        }
        Knob { key: "er-level" }
        Knob { key: "tail-level" }
    }
}
