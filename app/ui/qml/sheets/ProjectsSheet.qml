pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    function openRow(row: int): void {
        close();
        Studio.projects.open(Studio.projects.rows.value(row, "path"));
    }

    title: "Recent projects"
    width: 560
    height: Math.min(420, parent.height - 60)
    onAboutToShow: {
        Studio.projects.refresh();
        list.currentIndex = 0;
        list.forceActiveFocus();
    }

    RowList {
        id: list

        Layout.fillWidth: true
        Layout.fillHeight: true
        spacing: 2
        model: Studio.projects.rows
        activeFocusOnTab: true
        Accessible.name: "Recent projects"
        Keys.onReturnPressed: count > 0 && root.openRow(currentIndex)
        Keys.onEnterPressed: count > 0 && root.openRow(currentIndex)
        delegate: ListRow {
            id: row

            required property int index
            required property string name
            required property string detail

            objectName: "project" + index
            width: list.width - 10
            height: 42
            selected: ListView.isCurrentItem
            Accessible.name: name + ", " + detail
            onChosen: root.openRow(index)

            Column {
                x: Theme.padding
                anchors.verticalCenter: parent.verticalCenter

                Caption {
                    width: row.width - 2 * Theme.padding
                    text: row.name
                }
                SmallCaption {
                    width: row.width - 2 * Theme.padding
                    text: row.detail
                    color: Theme.dimText
                    elide: Text.ElideMiddle
                }
            }
        }

        Caption {
            anchors.centerIn: parent
            visible: list.count === 0
            text: "No projects yet. A project keeps the source, both decks and their timelines."
            color: Theme.dimText
        }
    }
}
