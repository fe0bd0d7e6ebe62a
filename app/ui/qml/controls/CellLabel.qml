import QtQuick
import Spectrail

// A line of a cell. It may reach a little into the cells beside it.
SmallCaption {
    x: -4
    width: parent.width + 8
    height: 15
    fontSizeMode: Text.HorizontalFit
    minimumPixelSize: 9
    horizontalAlignment: Text.AlignHCenter
}
