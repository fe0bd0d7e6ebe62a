import QtQuick
import QtQuick.Layouts
import Spectrail

// A message in the status line, with an action and a close button if wanted.
Rectangle {
    id: root

    property string text
    property string actionText
    property string actionTip
    property color tint: Theme.dimText
    property bool closable: true
    required property BannerStack stack

    signal triggered
    signal closed

    // A state that cannot be dismissed does not push itself forward whenever its figures change.
    function follow(): void {
        if (text === "")
            stack?.drop(root);
        else if (closable || !stack?.banners.includes(root))
            stack?.raise(root);
        announcement.restart();
    }

    visible: text !== ""
    enabled: stack.expanded || stack.latest === root || stack.offer === root
    opacity: enabled ? 1 : 0
    x: stack.offer === root ? stack.width - width : 0
    y: stack.topOf(root)
    width: stack.split ? Math.floor((stack.width - stack.spacing) * (stack.offer === root ? 0.55 : 0.45)) : stack.width
    height: Math.max(stack.lineHeight, stack.expanded ? words.implicitHeight + 8 : 0)
    radius: Theme.radius
    color: Theme.raised
    border.color: Qt.darker(tint, 1.6)
    Accessible.role: Accessible.AlertMessage
    Accessible.name: text
    Accessible.ignored: text === ""
    onTextChanged: follow()
    Component.onCompleted: follow()
    Component.onDestruction: stack?.drop(root)

    Timer { // until the name and the visibility have followed the text
        id: announcement

        interval: 50
        onTriggered: root.visible && Studio.notices.announce(root)
    }
    RowLayout {
        anchors.fill: parent
        anchors.leftMargin: 10
        anchors.rightMargin: 3
        spacing: Theme.padding

        Rectangle {
            implicitWidth: 8
            implicitHeight: 8
            radius: 4
            color: root.tint
        }
        Note {
            id: words

            text: root.text
            color: Theme.text
            // In the status line, a long text takes two small lines, and is cut off after them.
            Layout.preferredWidth: 0
            font.pixelSize: root.stack.expanded || oneLine.advanceWidth <= width ? Theme.normalFont : Theme.smallFont
            lineHeightMode: Text.FixedHeight
            lineHeight: font.pixelSize + (root.stack.expanded ? 3 : 1)
            maximumLineCount: root.stack.expanded ? 12 : 2
            elide: Text.ElideRight

            TextMetrics {
                id: oneLine

                text: root.text
                font.family: Theme.fontFamily
                font.pixelSize: Theme.normalFont
            }
        }
        PushButton {
            objectName: root.objectName + "-action"
            visible: text !== ""
            implicitHeight: 20
            text: root.actionText
            tip: root.actionTip
            lit: true
            tint: root.tint
            fontSize: Theme.smallFont
            Accessible.ignored: text === ""
            onClicked: root.triggered()
        }
        PushButton {
            visible: root.closable
            implicitHeight: 20
            flat: true
            glyph: "close"
            tip: "Dismiss"
            onClicked: root.closed()
        }
    }
}
