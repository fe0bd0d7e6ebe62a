import QtQuick
import Spectrail

// The smallest text, as on the axes of a plot.
Caption {
    color: Theme.dimText
    font.pixelSize: Theme.tinyFont
}
