import QtQuick
import Spectrail

Cell {
    property alias upper: first.key
    property alias lower: second.key

    implicitWidth: 74

    Toggle { id: first }
    Toggle {
        id: second

        y: 44
    }
}
