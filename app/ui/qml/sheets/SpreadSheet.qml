import QtQuick
import QtQuick.Layouts
import Spectrail

// Spread and Randomise, which a knob's menu begins.
PreviewSheet {
    id: root

    title: Studio.spreader.title
    verb: Studio.spreader.random ? "Keep" : "Spread"
    width: 400
    onOpened: from.forceActiveFocus()
    onAccepted: Studio.document.keepPreview()
    content: RowLayout {
        spacing: 12

        SettingKnob {
            id: from

            objectName: "spread-from"
            control: Studio.spreader.from
        }
        SettingKnob {
            objectName: "spread-to"
            control: Studio.spreader.to
        }
        Note {
            visible: !Studio.spreader.random
            text: "The voices get evenly spaced values between these two, in a shuffled order."
        }
        PushButton {
            objectName: "draw-again"
            visible: Studio.spreader.random
            focusPolicy: Qt.StrongFocus
            text: "Draw again"
            tip: "Draw other values between these two."
            onClicked: Studio.spreader.drawAgain()
        }
        Connections {
            target: Studio.spreader

            function onBegan(): void {
                root.open();
            }
        }
    }
}
