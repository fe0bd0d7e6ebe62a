pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Spectrail

// The voices, the six large knobs, and one page of the rest. The table of voices takes the place of all three, and
// the timeline that of the last two.
RowLayout {
    id: root

    required property Commands commands
    readonly property bool showsTimeline: Studio.lanes?.open ?? false
    readonly property bool showsKnobs: !Studio.voices.table.open && !showsTimeline

    spacing: Theme.gap

    VoicePanel {
        Layout.fillWidth: Studio.voices.table.open
        Layout.fillHeight: true
        commands: root.commands
    }
    Panel {
        Layout.fillHeight: true
        visible: root.showsKnobs
        implicitWidth: large.columns * size.implicitWidth + (Theme.narrow ? 12 : 32) // the grid's own width comes too late
        Accessible.role: Accessible.Grouping
        Accessible.name: "Main knobs"

        Grid {
            id: large

            anchors.centerIn: parent
            anchors.verticalCenterOffset: 2
            columns: 3
            rowSpacing: Math.max(-2, (parent.height - 2 * Theme.largeKnobSize - 92) / 3 - 2)

            Knob { key: "decay"; large: true }
            Knob { key: "pitch"; large: true }
            Knob { key: "purity"; large: true }
            Knob {
                id: size

                key: "size"
                large: true
                detail: Studio.voices.rows.count > 1 ? scope : control.detail
                help: `${control.help}\nWith ${control.detail}, the tail ${Studio.voices.resolution}.`
            }
            Knob {
                key: "dry-level"
                large: true
                detail: Studio.presets.dryLock ? "locked" : scope
            }
            Knob {
                key: "wet-level"
                large: true
                detail: Studio.modulation.ducked ? "ducked" : scope
            }
        }
    }
    Repeater {
        model: root.showsTimeline ? 1 : 0
        delegate: TimelinePanel {
            Layout.fillWidth: true
            Layout.fillHeight: true
            commands: root.commands.app
        }
    }
    Pages {
        Layout.fillWidth: true
        Layout.fillHeight: true
        visible: root.showsKnobs
        commands: root.commands
    }
}
