import QtQuick
import QtQuick.Templates as T
import Spectrail

// Shows `text` by its parent, once it has been visible for a moment. A ToolTip would intercept the clicks that are
// meant for what it covers.
Item {
    id: root

    property string text
    readonly property Item focused: Window.activeFocusItem

    // Null for an item of the window itself.
    function popupOf(item: Item): Item {
        let outer = item;
        while (outer && outer.parent !== T.Overlay.overlay)
            outer = outer.parent;
        return outer;
    }

    function popUp(): void {
        if (!visible || (popupOf(focused) && popupOf(focused) !== popupOf(root))) // it would cover a menu
            return;
        const overlay = T.Overlay.overlay;
        const corner = parent.mapToItem(overlay, 0, 0);
        bubble.parent = overlay;
        bubble.visible = true;
        bubble.x = Math.round(Math.max(4, Math.min(corner.x + (parent.width - bubble.width) / 2, overlay.width - bubble.width - 4)));
        bubble.y = Math.round(corner.y > bubble.height + 8 ? corner.y - bubble.height - 4 : corner.y + parent.height + 4);
    }

    onVisibleChanged: {
        bubble.visible = false;
        bubble.parent = root;
    }
    onFocusedChanged: {
        bubble.visible = false;
        if (visible)
            delay.restart();
    }

    Timer {
        id: delay

        interval: 700
        running: root.visible
        onTriggered: root.popUp()
    }
    Rectangle {
        id: bubble

        visible: false
        z: 4
        width: words.width + 2 * Theme.padding
        height: words.height + 2 * Theme.padding
        color: Theme.hover
        border.color: Theme.track
        radius: Theme.radius

        Caption {
            id: words

            anchors.centerIn: parent
            width: Math.min(implicitWidth, 304)
            text: root.text
            wrapMode: Text.Wrap
        }
    }
}
