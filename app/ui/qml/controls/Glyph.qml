import QtQuick
import Spectrail

// The icons, on a grid of 16.
Sketch {
    property string name
    readonly property var paths: ({
        "play": "M4.5 3 L13 8 L4.5 13 Z",
        "pause": "M4 3.5 H6 V12.5 H4 Z M10 3.5 H12 V12.5 H10 Z",
        "record": "M3.5 8 A4.5 4.5 0 0 1 12.5 8 A4.5 4.5 0 0 1 3.5 8 Z",
        "stop": "M4 4 H12 V12 H4 Z",
        "loop": "M2.5 8 V7 Q2.5 4 5.5 4 H13 M11 2 L13 4 L11 6 M13.5 8 V9 Q13.5 12 10.5 12 H3 M5 10 L3 12 L5 14",
        "previous": "M10 4 L6 8 L10 12",
        "next": "M6 4 L10 8 L6 12",
        "up": "M4.5 9.5 L8 6 L11.5 9.5",
        "down": "M4.5 6.5 L8 10 L11.5 6.5",
        "add": "M8 3.5 V12.5 M3.5 8 H12.5",
        "remove": "M3.5 8 H12.5",
        "close": "M4.5 4.5 L11.5 11.5 M11.5 4.5 L4.5 11.5",
        "check": "M3.5 8.5 L6.5 11.5 L12.5 4.5",
        "copy": "M6 6 H13 V13 H6 Z M3 10 V3 H10",
        "star": "M8 2 L9.8 6 L14 6.4 L10.8 9.3 L11.7 13.5 L8 11.3 L4.3 13.5 L5.2 9.3 L2 6.4 L6.2 6 Z",
        "trash": "M3 4.5 H13 M6.5 4.5 V2.5 H9.5 V4.5 M4.5 4.5 L5 13.5 H11 L11.5 4.5",
        "folder": "M2 4 H6.5 L8 5.5 H14 V12.5 H2 Z",
        "arrow": "M2.5 8 H13 M9.5 4.5 L13 8 L9.5 11.5",
        "layers": "M8 2.5 L14 6 L8 9.5 L2 6 Z M2 10 L8 13.5 L14 10",
        "cloud": "M4.5 12 A2.6 2.6 0 0 1 4.3 6.8 A3.7 3.7 0 0 1 11.4 6.2 A2.9 2.9 0 0 1 11.5 12 Z",
        "curve": "M2 12.5 L6 5 L10 9.5 L14 3.5",
        "freeze": "M8 2 V14 M2.8 5 L13.2 11 M2.8 11 L13.2 5"
    })

    width: 16
    height: 16
    path: paths[name] ?? ""
    filled: name === "play" || name === "pause" || name === "record" || name === "stop"
}
