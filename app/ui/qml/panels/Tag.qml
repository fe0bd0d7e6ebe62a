import QtQuick
import Spectrail

// A small label that stays legible over a picture.
Rectangle {
    property alias text: label.text
    property alias textColor: label.color

    width: label.implicitWidth + 10
    height: 18
    radius: 3
    color: Theme.veil

    Caption {
        id: label

        anchors.centerIn: parent
        font.pixelSize: Theme.tinyFont
    }
}
