import QtQuick
import QtQuick.Controls.Basic
import Spectrail

// An action whose keys can be shown, and whose state a view-model owns.
Action {
    property string keys
    property bool on: false

    shortcut: keys
}
