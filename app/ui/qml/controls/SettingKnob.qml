import QtQuick
import Spectrail

// A knob of a sheet.
Rotary {
    id: root

    property real value

    implicitWidth: Math.max(72, Theme.cellWidth)
    onValueChanged: {
        if (value !== control.value) // a screen reader has set it
            control.value = value;
    }

    Binding {
        root.value: root.control.value
    }
}
