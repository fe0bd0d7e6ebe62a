import QtQuick
import QtQuick.Layouts
import Spectrail

// A few wrapped sentences.
Caption {
    Layout.fillWidth: true
    color: Theme.dimText
    wrapMode: Text.Wrap
    lineHeight: 1.15
}
