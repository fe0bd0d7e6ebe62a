import QtQuick
import QtQuick.Controls.Basic
import Spectrail

MenuSeparator {
    padding: 4
    contentItem: Rectangle {
        implicitHeight: 1
        color: Theme.track
    }
}
