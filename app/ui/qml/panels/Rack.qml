pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// The voices and the knobs. The first knobs are always in view. In a small window the rest become pages, and in a low
// one all stand in one row.
RowLayout {
    id: root

    required property Commands commands
    readonly property int rows: Theme.low ? 1 : 2
    readonly property bool paged: Theme.low || Theme.narrow
    property KnobPanel shownPage: tail

    component Page: KnobPanel {
        visible: !root.paged || root.shownPage === this
        showsTitle: !root.paged
    }
    component SizeKnob: Knob {
        help: `${control.help}\nThe tail now ${Studio.voices.resolution}.`
    }

    spacing: Theme.gap

    VoicePanel {
        Layout.fillWidth: true
        Layout.fillHeight: true
        commands: root.commands
    }
    KnobPanel {
        title: "Main"
        columns: 6 / root.rows

        Knob { key: "decay" }
        Knob { key: "pitch" }
        SizeKnob { key: "size" }
        Knob {
            key: "dry-level"
            detail: Studio.presets.dryLock ? "locked" : ""
        }
        Knob { key: "er-level" }
        Knob { key: "tail-level" }
    }
    Item {
        Layout.fillWidth: true
        Layout.fillHeight: true
        implicitWidth: root.paged ? 484 : pages.implicitWidth // the same for every page, so that nothing moves

        Row {
            visible: root.paged
            x: 4
            y: Math.round((Theme.headingHeight - height) / 2)
            z: 1
            Accessible.role: Accessible.PageTabList
            Accessible.name: "More knobs"

            Repeater {
                model: [tail, echoes, spectrum, notes, preset]
                delegate: Tab {
                    required property KnobPanel modelData

                    objectName: "page:" + text
                    text: modelData.title
                    lit: root.shownPage === modelData
                    onClicked: root.shownPage = modelData
                }
            }
        }
        RowLayout {
            id: pages

            anchors.fill: parent
            spacing: Theme.gap

            Page {
                id: tail

                title: "Tail"
                remark: Studio.voices.resolution
                columns: 8 / root.rows

                SizeKnob { key: "hop" }
                SizeKnob { key: "window" }
                Knob {
                    key: "tail-delay"
                    detail: Studio.status.raisedDelay
                }
                TogglePair { upper: "mode"; lower: "carrier" }
                Knob { key: "attack" }
                Knob { key: "tilt" }
                Knob { key: "color" }
                TogglePair {
                    implicitWidth: 62
                    upper: "freeze"
                    lower: "gate"
                }
            }
            Page {
                id: echoes

                title: "Early"
                columns: 6 / root.rows

                Knob { key: "echoes" }
                Knob { key: "pre-delay" }
                Knob { key: "er-decay-scale" }
                Knob { key: "er-send" }
                Cell {
                    Layout.columnSpan: 2
                    implicitWidth: 2 * Theme.cellWidth

                    TapPlot {
                        x: 4
                        width: parent.width - 8
                        height: 42
                    }
                    Toggle {
                        key: "er-pattern"
                        y: 44
                    }
                }
            }
            Page {
                id: spectrum

                title: "Spectrum"
                columns: 8 / root.rows

                Knob { key: "transpose" }
                Knob { key: "shift" }
                Knob { key: "drift" }
                Knob { key: "seed" }
                Knob { key: "low-cut" }
                Knob { key: "high-cut" }
                Knob { key: "width" }
                Cell {
                    Toggle { key: "link" }
                }
            }
            Page {
                id: notes
                title: "Notes"
                columns: 2 / root.rows

                Knob { key: "purity" }
                Cell {
                    Toggle { key: "keys" }
                }
            }
            Page {
                id: preset

                title: "Preset"
                remark: root.paged ? "these act on all voices" : ""
                columns: 4 / root.rows

                Repeater {
                    model: ["decay-scale", "pitch-offset", "wet-level"]
                    delegate: Knob {
                        required property string modelData

                        implicitWidth: 70
                        key: modelData
                    }
                }
                RateChoice {}
            }
        }
    }
}
