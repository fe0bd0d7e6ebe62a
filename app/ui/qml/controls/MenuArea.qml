pragma ComponentBehavior: Bound
import QtQuick
import Spectrail

// Gives its parent a menu, on the right button and on the Menu key or Shift+F10.
MouseArea {
    id: root

    // A parameter's, or one of the others that MIDI can move. It is empty for a modulator's knob.
    required property string key
    property DocumentControl control: null
    property string name: control?.name ?? ""

    function open(): void {
        menu.active = true;
        (menu.object as ControlMenu).open();
    }

    anchors.fill: parent
    enabled: Studio.standalone || control !== null // else its menu would be empty
    acceptedButtons: Qt.RightButton
    onPressed: open()

    Shortcut {
        sequences: ["Menu", "Shift+F10"]
        enabled: root.enabled && root.parent.activeFocus
        onActivated: root.open()
    }
    Instantiator {
        id: menu

        active: false
        delegate: ControlMenu {
            parent: root
            width: root.width
            height: root.height
            key: root.key
            name: root.name
            control: root.control
        }
    }
}
