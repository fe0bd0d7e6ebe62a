pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// The source and the settings of the chosen modulator.
Rectangle {
    id: root

    readonly property Modulation modulation: Studio.modulation
    // Its own property, which signals only a real change: the knobs must outlast an edit.
    readonly property string settings: modulation.settings

    radius: Theme.radius
    color: Theme.inset

    Note {
        anchors.centerIn: parent
        width: Math.min(root.width - 32, 280)
        visible: root.modulation.chosen < 0
        text: "A modulator moves a knob by itself: with a wave, with the input's level, with the keys or with a macro."
        horizontalAlignment: Text.AlignHCenter
    }
    ColumnLayout {
        anchors.centerIn: parent
        width: 4 * Theme.cellWidth
        visible: root.modulation.chosen >= 0
        spacing: Theme.low ? 12 : 18

        RowLayout {
            Choice {
                objectName: "modulator-source"
                implicitWidth: 112
                implicitHeight: 24
                name: "Modulator source"
                tip: "What moves it."
                options: root.modulation.sources
                current: root.modulation.source
                onChosen: value => root.modulation.setSource(value)
            }
            Caption {
                Layout.fillWidth: true
                text: "moves " + target.label
                color: Theme.dimText

                ParameterControl {
                    id: target

                    document: Studio.document
                    key: root.modulation.target
                }
            }
            PushButton {
                objectName: "remove-modulator"
                implicitHeight: 24
                flat: true
                glyph: "trash"
                tip: "Remove this modulator"
                onClicked: root.modulation.remove()
            }
        }
        Row {
            Repeater {
                model: root.settings.split(" ").filter(key => key !== "")

                delegate: Rotary {
                    id: knob

                    required property string modelData
                    property alias value: setting.value

                    objectName: "modulator-" + modelData
                    control: setting

                    ModulatorControl {
                        id: setting

                        document: Studio.document
                        target: root.modulation.target
                        number: root.modulation.number
                        key: knob.modelData
                    }
                    MenuArea {
                        key: ""
                        control: setting
                    }
                }
            }
        }
    }
}
