import QtQuick
import QtQuick.Templates as T

// Gives a popup `value` as its name for screen readers. They see the popup's item, which QML does not declare.
Binding {
    required property T.Popup popup

    target: popup.contentItem.parent.Accessible
    property: "name"
}
