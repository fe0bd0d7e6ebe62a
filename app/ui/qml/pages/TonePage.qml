import QtQuick
import QtQuick.Layouts
import Spectrail

RowLayout {
    spacing: Theme.gap

    KnobGroup {
        title: "Level and color"
        note: "More color makes the strongest notes ring out. To duck the level, see Motion."

        Knob { key: "tail-level" }
        Knob { key: "color" }
    }
    KnobGroup {
        title: "Band"
        note: "The tail sounds only between these two."

        Knob { key: "low-cut" }
        Knob { key: "high-cut" }
    }
    KnobGroup {
        title: "Stereo"
        note: "Link spreads the tail of a one-sided source to both."

        Knob { key: "pan" }
        Knob { key: "width" }
        Toggle { key: "link" }
    }
}
