import QtQuick
import QtQuick.Layouts
import Spectrail

RowLayout {
    spacing: Theme.gap

    DecayDisplay {
        Layout.fillWidth: true
        Layout.fillHeight: true
    }
    GridLayout {
        Layout.fillWidth: false
        Layout.bottomMargin: -8
        columns: 3
        columnSpacing: 0
        rowSpacing: Theme.low ? -4 : 2

        Knob { key: "attack" }
        Knob { key: "tilt" }
        Knob {
            Layout.alignment: Qt.AlignHCenter
            key: "decay-scale"
            detail: "all voices"
        }
        Toggle {
            key: "freeze"
            detail: scope
        }
        Toggle {
            key: "gate"
            detail: "to new sound"
        }
        Selector { key: "mode" }
    }
}
