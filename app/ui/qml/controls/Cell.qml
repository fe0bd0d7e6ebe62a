import QtQuick
import QtQuick.Layouts
import Spectrail

// One place in a panel's grid.
Item {
    implicitWidth: Theme.cellWidth
    implicitHeight: Theme.cellHeight
    Layout.fillWidth: true
    Layout.fillHeight: true
}
