pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// The decay time at each frequency, with its points and the band's edges.
Rectangle {
    id: root

    readonly property DecayEditor decay: Studio.decay
    readonly property string linePath: Array.from(decay.line, place => `${(place.x * plot.width).toFixed(2)} ${(place.y * plot.height).toFixed(2)}`).join(" L")

    color: Theme.well
    radius: Theme.radius
    Accessible.role: Accessible.Chart
    Accessible.name: "Decay at each frequency"

    Item {
        id: plot

        objectName: "decay-plot"
        anchors.fill: parent
        anchors.leftMargin: 34
        anchors.rightMargin: Theme.padding
        anchors.topMargin: 18
        anchors.bottomMargin: 17

        Repeater {
            model: root.decay.secondTicks

            delegate: Rectangle {
                id: level

                required property var modelData

                y: Math.round(modelData.at * plot.height)
                width: plot.width
                height: 1
                color: Theme.grid

                TinyCaption {
                    x: -width - 4
                    y: -height / 2
                    text: level.modelData.label
                }
            }
        }
        Repeater {
            model: root.decay.hzTicks

            delegate: Rectangle {
                id: frequency

                required property var modelData

                x: Math.round(modelData.at * plot.width)
                width: 1
                height: plot.height
                color: Theme.grid

                TinyCaption {
                    x: -width / 2
                    y: plot.height + 2
                    text: frequency.modelData.label
                }
            }
        }
        Sketch {
            anchors.fill: parent
            path: `M-3 ${height + 3} L${root.linePath.replace(/^\S+/, "-3")} h3 V${height + 3} Z`
            color: root.decay.frozen ? Theme.faintText : Theme.accent
            fill: Qt.rgba(color.r, color.g, color.b, 0.16)
            filled: true
            lineWidth: 2
        }
        MouseArea {
            anchors.fill: parent
            onDoubleClicked: mouse => root.decay.addPoint(mouse.x / width, mouse.y / height)
        }
        BandEdge {
            high: false
            place: root.decay.lowCutX
        }
        BandEdge {
            high: true
            place: root.decay.highCutX
        }
        TinyCaption {
            y: -16
            width: plot.width
            text: root.decay.frozen ? "Frozen: nothing decays" : "Drag a point up to ring longer. Double-click to add one."
            color: root.decay.frozen ? Theme.ice : Theme.faintText
            fontSizeMode: Text.HorizontalFit
            minimumPixelSize: 9
            horizontalAlignment: Text.AlignHCenter
        }
        Repeater {
            model: root.decay.points

            delegate: DecayPoint {}
        }
    }
}
