import QtQuick
import QtQuick.Controls.Basic
import Spectrail

ListView {
    id: root

    // Scrolls to that row once the model and the layout have settled.
    function scrollTo(row: int): void {
        scrolling.row = row;
        scrolling.restart();
    }

    clip: true
    cacheBuffer: 0 // Qt builds cached rows in the background, and warns if the model loses one meanwhile.
    boundsBehavior: Flickable.StopAtBounds
    highlightFollowsCurrentItem: false // That would build every row on the way to a distant one.
    onCurrentIndexChanged: scrollTo(currentIndex)
    onHeightChanged: scrollTo(currentIndex)
    Accessible.role: Accessible.List
    ScrollBar.vertical: ScrollBar {
        visible: root.contentHeight > root.height
        Accessible.name: "Scroll " + root.Accessible.name
        padding: 0
        minimumSize: 0.1
        contentItem: Rectangle {
            implicitWidth: 5
            radius: 2
            color: Theme.track
        }
    }

    Timer {
        id: scrolling

        property int row

        interval: 0
        onTriggered: root.positionViewAtIndex(row, ListView.Contain)
    }
}
