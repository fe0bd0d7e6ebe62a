import QtQuick
import Spectrail

TinyCaption {
    font.weight: Font.DemiBold
    font.letterSpacing: 0.8
    font.capitalization: Font.AllUppercase
}
