import QtQuick
import Spectrail

// A parameter by its key, with its modulation and its menu.
Rotary {
    property alias key: parameter.key
    property alias value: parameter.value

    objectName: key
    control: parameter
    reach: parameter.modulated ? parameter.reach : Qt.point(0, 0)
    positionInForce: parameter.positionInForce

    ParameterControl {
        id: parameter

        document: Studio.document
        modulation: Studio.modulation
    }
    MenuArea {
        key: parameter.key
        control: parameter
    }
}
