import QtQuick
import Spectrail

Rectangle {
    color: Theme.panel
    radius: Theme.radius + 1
}
