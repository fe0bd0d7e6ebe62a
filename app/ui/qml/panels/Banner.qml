import QtQuick
import QtQuick.Layouts
import Spectrail

// A message over the views, with an action and a close button if wanted.
Rectangle {
    id: root

    property string text
    property string actionText
    property color tint: Theme.dimText
    property bool closable: true

    signal triggered
    signal closed

    visible: text !== ""
    width: parent.width
    height: Math.max(40, message.implicitHeight + 18)
    radius: Theme.radius
    color: Theme.raised
    border.color: Qt.darker(tint, 1.6)
    Accessible.role: Accessible.AlertMessage
    Accessible.name: text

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
        Note {
            id: message

            text: root.text
            color: Theme.text
            maximumLineCount: 12
        }
        PushButton {
            objectName: root.objectName + "-action"
            visible: text !== ""
            implicitHeight: 26
            text: root.actionText
            lit: true
            tint: root.tint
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
