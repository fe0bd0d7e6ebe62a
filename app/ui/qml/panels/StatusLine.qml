import QtQuick
import Spectrail

// Its height never changes, so that no message moves a knob.
Item {
    id: root

    required property Commands commands
    readonly property Status status: Studio.status
    readonly property int lineHeight: 26

    implicitHeight: lineHeight

    Row {
        id: facts

        x: Studio.standalone ? 0 : 10
        height: root.lineHeight
        spacing: 14

        PushButton {
            objectName: "device"
            visible: Studio.standalone
            width: Math.min(implicitWidth, 0.25 * root.width)
            height: root.lineHeight
            clip: true
            flat: true
            label: root.status.device
            tip: "Choose the audio devices."
            fontSize: Theme.smallFont
            onClicked: root.commands.app.audioSetup.trigger()
        }
        SmallCaption {
            objectName: "compute"
            width: Math.min(Math.ceil(implicitWidth), 0.2 * root.width)
            height: root.lineHeight
            text: Studio.standalone || root.status.device === "" ? root.status.compute : root.status.device + "  ·  " + root.status.compute

            HoverHandler {
                id: computeHover
            }
            Tip {
                visible: computeHover.hovered && text !== ""
                text: root.status.computeDetail
            }
        }
        SmallCaption {
            visible: root.status.running
            width: Math.max(58, implicitWidth)
            height: root.lineHeight
            text: `Load ${root.status.loadPercent}%`
            color: root.status.loadPercent > 80 ? Theme.danger : Theme.dimText
        }
    }
    SmallCaption {
        objectName: "dropouts"
        x: root.width - width - 10
        height: root.lineHeight
        // A plug-in waits for a late tail, and has no device.
        visible: Studio.standalone && messages.count === 0 && root.status.lateBlocks + root.status.xruns > 0
        text: `Dropouts: ${root.status.lateBlocks + root.status.xruns}`

        HoverHandler {
            id: dropoutHover
        }
        Tip {
            visible: dropoutHover.hovered
            text: `Gaps in what you heard: ${root.status.lateBlocks} in a tail, and ${root.status.xruns} at the device. If the count keeps rising, choose a larger buffer in Audio setup. Exports have none.`
        }
    }
    Banners {
        id: messages

        x: facts.x + facts.width + 10
        y: root.height - height
        width: root.width - x
        lineHeight: root.lineHeight
        commands: root.commands
    }
}
