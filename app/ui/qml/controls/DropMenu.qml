pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Controls.Basic
import Spectrail

Menu {
    z: 3 // over the banners and the modulators
    padding: 4
    delegate: MenuRow {}
    background: Rectangle {
        implicitWidth: 270
        color: Theme.raised
        border.color: Theme.track
        radius: Theme.radius
    }
}
