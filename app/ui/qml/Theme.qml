pragma Singleton
import QtQuick

// Every colour, font size and spacing of the window.
QtObject {
    readonly property color window: "#0d0f13"
    readonly property color panel: "#161920"
    readonly property color inset: "#12151b"
    readonly property color well: "#090a0e"
    readonly property color raised: "#222732"
    readonly property color hover: "#2d3341"
    readonly property color line: "#2a303c"
    readonly property color track: "#343b4a"
    readonly property color veil: "#b3090a0e"
    readonly property color grid: "#1affffff"

    readonly property color text: "#e6e9f0"
    readonly property color dimText: "#98a0b3"
    readonly property color faintText: "#6f778a"
    readonly property color textOnFill: "#101217"

    readonly property color deckA: "#f4b860"
    readonly property color deckB: "#5fd0ea"
    readonly property color ice: "#cfe6ff"
    readonly property color motion: "#b9a2ff"
    readonly property color meter: "#7fd6a2"
    readonly property color warning: "#f0d264"
    readonly property color danger: "#ff6b66"

    // Rises steadily in lightness, so that brighter always means louder.
    readonly property var levelColors: ["#090a0e", "#12132f", "#2e1c63", "#62258a", "#a3358c", "#e05c74", "#fca47c", "#fff6d8"]

    readonly property string fontFamily: "Inter"
    readonly property int tinyFont: 10
    readonly property int smallFont: 11
    readonly property int normalFont: 12
    readonly property int largeFont: 15

    readonly property int gap: 6
    readonly property int padding: 8
    readonly property int radius: 5
    readonly property int controlHeight: 30
    readonly property int cellWidth: knobSize + (narrow ? 26 : 32)
    readonly property int cellHeight: knobSize + 44
    readonly property int headingHeight: low ? 26 : 32
    // A higher window gives a share of its room to the knobs and their page.
    readonly property int rackHeight: Math.max(194, Math.min(440, 0.34 * windowHeight))
    readonly property int largeKnobSize: 2 * Math.floor(Math.min(rackHeight / 2 - (low ? 47 : 54), windowWidth / 15, 110) / 2)
    readonly property int knobSize: 2 * Math.round(Math.max(36, 0.6 * largeKnobSize) / 2)

    property int windowWidth: 1280
    property int windowHeight: 800
    // Margins and labels are tighter then. The layout is the same.
    readonly property bool narrow: windowWidth < 1280
    readonly property bool low: windowHeight < 680

    // That of the deck under the knobs.
    property color accent: deckA

    // A place in a sound that lasts `duration`, as finely as that needs.
    function clock(seconds: real, duration: real): string {
        if (duration < 60)
            return seconds.toFixed(duration < 10 ? 2 : 1);
        return Math.floor(seconds / 60) + ":" + String(Math.floor(seconds % 60)).padStart(2, "0");
    }

    function deckColor(deck: int): color {
        return deck === 0 ? deckA : deckB;
    }
}
