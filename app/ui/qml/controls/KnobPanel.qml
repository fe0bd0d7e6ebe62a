import QtQuick
import QtQuick.Layouts
import Spectrail

// A titled grid of cells.
Panel {
    id: root

    property string title
    property bool showsTitle: true
    // Stands at the other end of the heading.
    property alias remark: remark.text
    property alias columns: grid.columns
    default property alias cells: grid.data

    implicitWidth: grid.implicitWidth + 2 * Theme.gap
    implicitHeight: grid.implicitHeight + Theme.headingHeight + 2
    Layout.fillWidth: true
    Layout.fillHeight: true
    Accessible.role: Accessible.Grouping
    Accessible.name: title

    Heading {
        x: 10
        height: Theme.headingHeight
        text: root.showsTitle ? root.title : ""
    }
    Caption {
        id: remark

        x: root.width - width - 10
        height: Theme.headingHeight
        color: Theme.dimText
        font.pixelSize: Theme.tinyFont
    }
    GridLayout {
        id: grid

        anchors.fill: parent
        anchors.margins: Theme.gap
        anchors.topMargin: Theme.headingHeight
        anchors.bottomMargin: 2
        columnSpacing: 0
        rowSpacing: 2
    }
}
