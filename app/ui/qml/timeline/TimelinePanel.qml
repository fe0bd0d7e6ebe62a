pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// The timeline of the present deck: its tools, the source on the time axis, and the lanes.
Panel {
    id: root

    required property AppCommands commands
    readonly property Lanes lanes: Studio.lanes
    readonly property int titleWidth: Theme.narrow ? 136 : 160
    readonly property int scrollBarRoom: 8

    objectName: "timeline"
    Accessible.role: Accessible.Grouping
    Accessible.name: "Timeline"

    Connections {
        target: root.lanes

        function onLaneWanted(row: int): void {
            list.positionViewAtIndex(row, ListView.Contain);
            (list.itemAtIndex(row) as LaneRow)?.takeFocus();
        }
    }
    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.gap
        spacing: 3

        TimelineTools {
            id: tools

            Layout.fillWidth: true
            commands: root.commands
            onTypingEnded: (list.itemAtIndex(Studio.laneEditor.row) as LaneRow)?.takeFocus()
        }
        Ruler {
            id: ruler

            Layout.leftMargin: root.titleWidth
            Layout.rightMargin: root.scrollBarRoom
            Layout.fillWidth: true
            implicitHeight: Theme.low ? 30 : 42
        }
        RowList {
            id: list

            // The lanes share the height. That of notes comes last, and gets more.
            readonly property int roomForNotes: root.lanes.hasNoteLane ? 40 : 0
            readonly property int curveHeight: Math.max(46, Math.floor((height + spacing - roomForNotes) / Math.max(root.lanes.rows.count, 1)) - spacing)

            objectName: "lanes"
            Layout.fillWidth: true
            Layout.fillHeight: true
            spacing: 3
            model: root.lanes.rows
            currentIndex: Studio.laneEditor.row
            keyNavigationEnabled: false
            Accessible.name: "Lanes"
            delegate: LaneRow {
                width: list.width - root.scrollBarRoom
                height: ofNotes ? list.curveHeight + list.roomForNotes : list.curveHeight
                titleWidth: root.titleWidth
                onTypingWanted: firstKey => tools.beginTyping(firstKey)
                onNeighbourWanted: steps => root.lanes.laneWanted(Math.max(0, Math.min(list.count - 1, index + steps)))
            }

            Note {
                anchors.centerIn: parent
                width: parent.width - 80
                visible: list.count === 0
                horizontalAlignment: Text.AlignHCenter
                text: "Add a lane here or from a knob's menu, and double-click to draw.\nOr switch Write on, play, and turn the knob of a lane, or any other."
            }
            Rectangle {
                x: root.titleWidth + ruler.playheadX
                visible: ruler.showsPlayhead && list.count > 0
                width: 1
                height: Math.min(list.height, list.contentHeight)
                color: Studio.writer.on ? Theme.danger : Theme.accent
            }
        }
    }
}
