import QtQuick
import Spectrail

// A parameter by its key, with its modulation and its menu.
Rotary {
    property alias key: parameter.key
    property alias value: parameter.value
    readonly property alias scope: parameter.scope

    objectName: key
    control: parameter
    detail: parameter.followsCurve ? scope : parameter.detail || (large ? scope : "")
    followsCurve: parameter.followsCurve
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
