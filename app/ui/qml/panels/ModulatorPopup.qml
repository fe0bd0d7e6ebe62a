pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Spectrail

// The modulators on Studio.modulation.target, above the knob that they move.
Popup {
    id: root

    required property string targetName
    readonly property Modulation modulation: Studio.modulation

    x: Math.round((parent.width - width) / 2)
    y: -height - 4
    z: 2 // over the banners
    width: 420
    margins: 6
    padding: 10
    topPadding: 4
    bottomPadding: 4
    focus: true
    closePolicy: Popup.CloseOnPressOutside // with CloseOnEscape it would block Space, Ctrl+Z and the rest
    background: Panel { border.color: Theme.track }

    ColumnLayout {
        anchors.fill: parent
        spacing: 0

        RowLayout {
            spacing: 0

            Heading {
                id: heading

                Layout.fillWidth: true
                text: "Modulators on " + root.targetName
            }
            PushButton {
                objectName: "add-modulator"
                implicitHeight: 24
                flat: true
                glyph: "add"
                tip: "Add a modulator"
                onClicked: root.modulation.add(root.modulation.target)
            }
            PushButton {
                implicitHeight: 24
                flat: true
                glyph: "close"
                tip: "Close"
                onClicked: root.close()
            }
        }
        RowList {
            id: list

            Layout.fillWidth: true
            implicitHeight: Math.min(count, 3) * 82
            model: root.visible ? root.modulation.rows : null
            Accessible.name: "Modulators"
            onCountChanged: positionViewAtEnd()
            delegate: RowLayout {
                id: row

                required property int index
                required property int source
                required property string settings

                width: list.width - (list.count > 3 ? 8 : 0)
                height: 82
                spacing: 0

                Choice {
                    objectName: "source" + row.index
                    Layout.rightMargin: Theme.padding
                    implicitWidth: 116
                    name: `Modulator ${row.index + 1} source`
                    tip: "What moves it."
                    options: root.modulation.sources
                    current: row.source
                    onChosen: value => root.modulation.setSource(row.index, value)
                    onActiveFocusChanged: list.positionViewAtIndex(row.index, ListView.Contain)
                }
                Row {
                    Repeater {
                        model: row.settings.split(" ")
                        delegate: Rotary {
                            id: knob

                            required property string modelData
                            property alias value: setting.value

                            objectName: `modulator${row.index}-${modelData}`
                            implicitWidth: 60
                            implicitHeight: 78
                            control: setting

                            ModulatorControl {
                                id: setting

                                document: Studio.document
                                target: root.modulation.target
                                number: row.index
                                key: knob.modelData
                            }
                        }
                    }
                }
                Spacer {}
                PushButton {
                    objectName: "remove-modulator" + row.index
                    implicitHeight: 24
                    flat: true
                    glyph: "remove"
                    tip: "Remove this modulator"
                    onClicked: root.modulation.remove(row.index)
                }
            }
        }
    }

    PopupName {
        popup: root
        value: heading.text
    }
    Shortcut {
        sequence: "Escape"
        enabled: root.opened
        onActivated: root.close()
    }
    Connections {
        target: root.modulation.rows

        function onCountChanged(): void {
            if (root.modulation.rows.count === 0)
                root.close();
        }
    }
}
