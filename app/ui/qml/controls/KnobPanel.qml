import QtQuick
import QtQuick.Layouts
import Spectrail

// A titled grid of cells in two rows.
Panel {
    property alias title: heading.text
    property alias columns: grid.columns
    default property alias cells: grid.data

    implicitWidth: grid.implicitWidth + 2 * Theme.padding
    implicitHeight: grid.implicitHeight + 34
    Layout.fillWidth: true
    Layout.fillHeight: true

    Heading {
        id: heading

        x: 10
        width: parent.width - 14
        height: 30
    }
    GridLayout {
        id: grid

        anchors.fill: parent
        anchors.margins: Theme.padding
        anchors.topMargin: 30
        anchors.bottomMargin: 4
        columnSpacing: 0
        rowSpacing: 2
    }
}
