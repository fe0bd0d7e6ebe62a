import QtQuick
import Spectrail

// The heading of a column in the table of voices. It has the menu of that parameter's knob.
Tab {
    id: root

    required property string key
    // Whether the keyboard edits this column.
    property bool current: false
    readonly property alias control: parameter

    objectName: "sort:" + key
    name: "Sort by " + text
    tip: parameter.help
    lit: Studio.voices.table.sortKey === key
    Accessible.role: Accessible.ColumnHeader
    background: FocusRing { visible: root.visualFocus }
    contentItem: SmallCaption {
        text: (!root.lit ? "" : Studio.voices.table.descending ? "↓ " : "↑ ") + root.text
        color: root.lit ? Theme.accent : root.hovered || root.current ? Theme.text : Theme.dimText
        horizontalAlignment: Text.AlignRight
        rightPadding: 4
    }

    ParameterControl {
        id: parameter

        key: root.key
        document: Studio.document
    }
    MenuArea {
        key: root.key
        control: parameter
    }
}
