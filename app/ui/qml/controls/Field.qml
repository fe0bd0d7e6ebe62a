import QtQuick
import QtQuick.Controls.Basic
import Spectrail

TextField {
    id: root

    implicitHeight: Theme.controlHeight
    leftPadding: Theme.padding
    rightPadding: Theme.padding
    verticalAlignment: TextInput.AlignVCenter
    color: Theme.text
    placeholderTextColor: Theme.faintText
    selectionColor: Theme.accent
    selectedTextColor: Theme.textOnFill
    font.family: Theme.fontFamily
    font.pixelSize: Theme.normalFont
    selectByMouse: true
    maximumLength: 300
    Accessible.name: placeholderText
    background: Rectangle {
        color: Theme.well
        border.color: root.activeFocus ? Theme.accent : Theme.line
        radius: Theme.radius
    }
}
