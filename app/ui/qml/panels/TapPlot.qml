pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// The echoes over time: the left channel upwards, and the right downwards.
Rectangle {
    id: root

    color: Theme.well
    radius: Theme.radius - 1
    Accessible.role: Accessible.Graphic
    Accessible.name: "Echo pattern"

    Rectangle {
        y: root.height / 2
        width: root.width
        height: 1
        color: Theme.line
    }
    Repeater {
        model: Studio.voices.taps
        delegate: Rectangle {
            required property real time
            required property real leftGain
            required property real rightGain
            readonly property real reach: root.height / 2 - 4

            x: Math.round(4 + time * (root.width - 9))
            y: root.height / 2 - leftGain * reach
            width: 1
            height: 1 + (leftGain + rightGain) * reach
            color: Theme.accent
        }
    }
}
