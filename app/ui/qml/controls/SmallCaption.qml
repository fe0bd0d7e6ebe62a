import QtQuick
import Spectrail

// Secondary text, such as a detail beside a name.
Caption {
    color: Theme.dimText
    font.pixelSize: Theme.smallFont
}
