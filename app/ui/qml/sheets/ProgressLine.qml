import QtQuick
import QtQuick.Layouts
import Spectrail

// A progress bar. While idle, it is transparent but still occupies its space.
Rectangle {
    id: root

    required property bool busy
    // From 0 to 1.
    required property real value
    readonly property real minimumValue: 0
    readonly property real maximumValue: 1

    Layout.fillWidth: true
    implicitHeight: 4
    radius: 2
    color: Theme.line
    opacity: busy ? 1 : 0
    Accessible.role: Accessible.ProgressBar

    Rectangle {
        width: root.value * parent.width
        height: parent.height
        radius: 2
        color: Theme.accent
    }
}
