import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import QtQuick.Templates as T
import Spectrail

// A sheet whose result is heard while it is adjusted. Closing it in any way but with its button drops that result.
Sheet {
    id: root

    property alias verb: confirm.text
    property alias content: content.data
    // Left of the buttons.
    property alias footer: footer.data

    signal accepted

    // It lies over the input's picture, so that the envelope-gram and the voices stay in view.
    anchors.centerIn: undefined
    parent: T.Overlay.overlay
    x: 2 * Theme.gap + 2
    y: Math.max(4, Math.round(parent.height - Theme.rackHeight - height - 44))
    dim: false
    closePolicy: Popup.CloseOnEscape
    onAboutToHide: Studio.document.dropPreview()

    Connections {
        target: Studio.document

        function onPreviewEnded(): void {
            root.close();
        }
    }
    Shortcut {
        sequence: "Space"
        enabled: root.opened && Studio.standalone
        onActivated: Studio.transport.playing = !Studio.transport.playing
    }
    ColumnLayout {
        id: content

        spacing: Theme.low ? 6 : 12
    }
    RowLayout {
        Row { id: footer }
        Spacer {}
        PushButton {
            objectName: "cancel"
            text: "Cancel"
            onClicked: root.close()
        }
        PushButton {
            id: confirm

            objectName: "confirm"
            focusPolicy: Qt.StrongFocus // which applies a value that is being typed
            lit: true
            onClicked: root.accepted()
        }
    }
}
