import QtQuick
import QtQuick.Layouts
import Spectrail

// A row of Studio.presets.rows, under its section's heading if it is the first there.
Column {
    id: root

    required property int index
    required property string name
    required property string description
    required property string section
    required property int voices
    required property bool favourite
    required property bool holdsSound

    signal chosen
    signal doubleClicked

    objectName: name

    Heading {
        visible: text !== ""
        x: Theme.padding
        height: 28
        text: root.section
    }
    ListRow {
        objectName: "preset:" + root.name
        width: root.width
        selected: root.ListView.isCurrentItem
        Accessible.name: root.name
        Accessible.description: (root.favourite ? "A favourite. " : "") + (root.holdsSound ? "It holds a frozen sound. " : "") + root.description
        onChosen: root.chosen()
        onDoubleClicked: root.doubleClicked()

        RowLayout {
            anchors.fill: parent
            anchors.rightMargin: Theme.padding

            MouseArea {
                id: star

                objectName: "star:" + root.name
                Layout.fillHeight: true
                implicitWidth: 28
                hoverEnabled: true
                onClicked: Studio.presets.toggleFavourite(root.name)

                Glyph {
                    anchors.centerIn: parent
                    name: "star"
                    filled: root.favourite
                    color: root.favourite ? Theme.accent : star.containsMouse ? Theme.text : Theme.faintText
                }
            }
            Caption {
                Layout.preferredWidth: 124
                text: root.name
                color: root.ListView.isCurrentItem ? Theme.accent : Theme.text
                font.weight: Font.Medium
            }
            Caption {
                Layout.fillWidth: true
                text: root.description
                color: Theme.dimText
            }
            Glyph {
                objectName: "holds:" + root.name
                visible: root.holdsSound
                name: "freeze"
                color: Theme.ice
            }
            SmallCaption {
                visible: root.voices > 1
                text: root.voices + " voices"
                color: Theme.faintText
            }
        }
    }
}
