import QtQuick
import QtQuick.Controls.Basic
import Spectrail

// A button with an icon, a text or both. `lit` shows a state that a view-model owns.
AbstractButton {
    id: root

    // Set this and not `text` for a user's words, in which & must not become a mnemonic.
    property string label: text
    property string glyph
    property string tip
    // A click triggers this command, if there is one, and `lit` follows it.
    property Command command: null
    property bool lit: command?.on ?? false
    // Whether screen readers report `lit` as a checked state.
    property bool toggles: false
    // For a screen reader.
    property string name: label !== "" ? label : tip
    property bool flat: false
    property color tint: Theme.accent
    property color glyphColor: Theme.text
    property int fontSize: Theme.normalFont

    implicitWidth: label === "" ? implicitHeight : row.implicitWidth + 2 * horizontalPadding
    implicitHeight: Theme.controlHeight
    horizontalPadding: 10
    focusPolicy: Qt.TabFocus
    hoverEnabled: true
    opacity: enabled ? 1 : 0.35
    Accessible.role: Accessible.Button
    Accessible.name: name
    Accessible.description: tip
    Accessible.checkable: toggles
    Accessible.checked: toggles && lit
    Accessible.onPressAction: clicked()
    Accessible.onToggleAction: clicked()
    onClicked: command?.trigger()
    Keys.onReturnPressed: clicked()
    Keys.onEnterPressed: clicked()

    background: Rectangle {
        radius: Theme.radius
        color: root.lit ? (root.hovered ? Qt.lighter(root.tint, 1.1) : root.tint)
                        : root.down ? Theme.track : root.hovered ? Theme.hover : root.flat ? "transparent" : Theme.raised

        FocusRing { visible: root.visualFocus }
    }

    Row {
        id: row

        visible: root.contentItem === null
        x: Math.round((root.width - width) / 2)
        y: Math.round((root.height - height) / 2)
        spacing: Theme.gap

        Glyph {
            visible: root.glyph !== ""
            name: root.glyph
            color: root.lit ? Theme.textOnFill : root.glyphColor
        }
        Caption {
            visible: text !== ""
            height: 16
            text: root.label
            color: root.lit ? Theme.textOnFill : Theme.text
            font.pixelSize: root.fontSize
            font.weight: Font.Medium
        }
    }
    Tip {
        visible: root.hovered && !root.down && text !== ""
        text: root.tip
    }
}
