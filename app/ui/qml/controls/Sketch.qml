import QtQuick
import Spectrail

// An SVG path, antialiased at any scale.
Canvas {
    id: root

    property string path
    property color color: Theme.text
    property real lineWidth: 1.5
    property bool filled: false

    onPathChanged: requestPaint()
    onColorChanged: requestPaint()
    onFilledChanged: requestPaint()
    onPaint: {
        const pen = root.getContext("2d");
        pen.reset();
        pen.path = root.path;
        pen.strokeStyle = pen.fillStyle = root.color;
        pen.lineWidth = root.lineWidth;
        pen.lineCap = pen.lineJoin = "round";
        if (root.filled)
            pen.fill();
        pen.stroke();
    }
}
