pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// A message over the views, with actions and a close button if wanted.
Rectangle {
    id: root

    property string text
    property string actionText
    // With two actions, both stand below the text.
    property string otherActionText
    property color tint: Theme.dimText
    property bool closable: true

    signal triggered
    signal otherTriggered
    signal closed

    component ActionButton: PushButton {
        visible: text !== ""
        implicitHeight: 26
        lit: true
        tint: root.tint
        Accessible.ignored: text === ""
    }

    visible: text !== ""
    width: parent.width
    height: Math.max(40, column.implicitHeight + 18)
    radius: Theme.radius
    color: Theme.raised
    border.color: Qt.darker(tint, 1.6)
    Accessible.role: Accessible.AlertMessage
    Accessible.name: text
    Accessible.ignored: text === ""
    onTextChanged: announcement.restart()
    Component.onCompleted: announcement.restart()

    Timer { // until the name and the visibility have followed the text
        id: announcement

        interval: 50
        onTriggered: root.visible && Studio.notices.announce(root)
    }
    MouseArea { // keeps the pointer from the views below
        anchors.fill: parent
        hoverEnabled: true
    }
    RowLayout {
        anchors.fill: parent
        anchors.leftMargin: 12
        anchors.rightMargin: Theme.padding
        spacing: 10

        Rectangle {
            implicitWidth: 8
            implicitHeight: 8
            radius: 4
            color: root.tint
        }
        ColumnLayout {
            id: column

            Note {
                text: root.text
                color: Theme.text
                maximumLineCount: 12
            }
            Row {
                visible: root.otherActionText !== ""
                spacing: Theme.gap

                ActionButton {
                    objectName: root.objectName + "-action"
                    text: root.actionText
                    onClicked: root.triggered()
                }
                ActionButton {
                    objectName: root.objectName + "-other-action"
                    text: root.otherActionText
                    onClicked: root.otherTriggered()
                }
            }
        }
        ActionButton {
            objectName: root.objectName + "-action"
            text: root.otherActionText === "" ? root.actionText : ""
            onClicked: root.triggered()
        }
        PushButton {
            visible: root.closable
            implicitHeight: 24
            flat: true
            glyph: "close"
            tip: "Dismiss"
            onClicked: root.closed()
        }
    }
}
