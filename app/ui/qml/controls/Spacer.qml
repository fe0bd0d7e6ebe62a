import QtQuick
import QtQuick.Layouts
import Spectrail

Item {
    Layout.fillWidth: true
}
