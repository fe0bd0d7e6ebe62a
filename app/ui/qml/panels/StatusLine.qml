pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

RowLayout {
    id: root

    required property Commands commands
    readonly property Status status: Studio.status

    spacing: 20

    PushButton {
        objectName: "device"
        visible: Studio.standalone
        implicitHeight: 22
        flat: true
        label: root.status.device
        tip: "Choose the audio devices."
        fontSize: Theme.smallFont
        onClicked: root.commands.app.audioSetup.trigger()
    }
    Caption {
        objectName: "compute"
        Layout.fillWidth: true
        Layout.maximumWidth: Math.ceil(implicitWidth)
        Layout.leftMargin: Studio.standalone ? 0 : 10
        text: Studio.standalone || root.status.device === "" ? root.status.compute : root.status.device + "  ·  " + root.status.compute
        color: Theme.dimText
        font.pixelSize: Theme.smallFont

        HoverHandler {
            id: computeHover
        }
        Tip {
            visible: computeHover.hovered && text !== ""
            text: root.status.computeDetail
        }
    }
    Spacer {}
    Repeater {
        model: Studio.standalone ? 3 : 2 // a plug-in waits for a late tail, and has no device
        delegate: Caption {
            required property int index

            Layout.rightMargin: index === (Studio.standalone ? 2 : 1) ? 10 : 0
            visible: root.status.running
            text: [`Load ${root.status.loadPercent}%`, `Tail delay ${Math.round(root.status.tailDelayMs)} ms`,
                   `Dropouts: ${root.status.lateBlocks} late, ${root.status.xruns} xruns`][index]
            color: [root.status.loadPercent > 80, false, root.status.overload !== ""][index] ? Theme.danger : Theme.dimText
            font.pixelSize: Theme.smallFont
        }
    }
}
