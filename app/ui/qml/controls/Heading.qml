import QtQuick
import Spectrail

Caption {
    color: Theme.dimText
    font.pixelSize: Theme.tinyFont
    font.weight: Font.DemiBold
    font.letterSpacing: 0.8
    font.capitalization: Font.AllUppercase
}
