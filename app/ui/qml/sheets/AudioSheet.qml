import QtQuick
import QtQuick.Layouts
import Spectrail

Sheet {
    id: root

    readonly property AudioSetup setup: Studio.setup
    readonly property bool serverDecides: (setup.api || setup.scannedApi) === "jack"

    // Each channel alone and each pair, as "first/count".
    function channelOptions(count: int): var {
        const options = [];
        for (let first = 1; first <= count; ++first) {
            if (first === 1 || (first % 2 === 1 && first < count))
                options.push({ value: first + "/2", label: `${first} and ${first + 1}, stereo` });
            options.push({ value: first + "/1", label: `${first}, mono` });
        }
        return options;
    }

    title: "Audio setup"
    width: 500
    onAboutToShow: setup.watching = true
    onClosed: setup.watching = false

    GridLayout {
        columns: 2
        columnSpacing: 16
        rowSpacing: Theme.gap

        Caption { text: "System" }
        Choice {
            Layout.fillWidth: true
            name: "System"
            tip: "The audio system. PipeWire answers as Pulse and as JACK."
            options: [{ value: "", label: "Automatic" }, { value: "jack", label: "JACK" }, { value: "pulse", label: "Pulse" }, { value: "alsa", label: "ALSA" }]
            current: root.setup.api
            onChosen: value => root.setup.chooseApi(value)
        }
        Caption { text: "Output" }
        Choice {
            objectName: "output-device"
            Layout.fillWidth: true
            name: "Output"
            tip: "Where the sound goes. The system default follows the desktop; any other device is never replaced."
            options: root.setup.outputOptions
            current: root.setup.output
            onChosen: value => root.setup.output = value
        }
        Caption { text: "Input" }
        Choice {
            objectName: "input-device"
            Layout.fillWidth: true
            name: "Input"
            tip: "The live input. It is opened only when you switch to it."
            options: root.setup.inputOptions
            current: root.setup.input
            onChosen: value => {
                if (value !== root.setup.input)
                    root.setup.inputChannel = 1; // the new device may have fewer
                root.setup.input = value;
            }
        }
        Caption { text: "Input channels" }
        Choice {
            Layout.fillWidth: true
            name: "Input channels"
            tip: "A mono channel feeds both sides."
            options: root.channelOptions(root.setup.inputChannelCount)
            current: root.setup.inputChannel + (root.setup.mono ? "/1" : "/2")
            onChosen: value => {
                root.setup.inputChannel = parseInt(value);
                root.setup.mono = value.endsWith("/1");
            }
        }
        Caption { text: "Sample rate" }
        Choice {
            Layout.fillWidth: true
            enabled: !root.serverDecides
            name: "Sample rate"
            tip: "Files are resampled to this."
            options: Array.from([0, 44100, 48000, 88200, 96000, 176400, 192000, 352800, 384000], value => ({ value, label: value === 0 ? "The device's own" : value / 1000 + " kHz" }))
            current: root.setup.sampleRate
            onChosen: value => root.setup.sampleRate = value
        }
        Caption { text: "Buffer" }
        Choice {
            Layout.fillWidth: true
            enabled: !root.serverDecides
            name: "Buffer"
            tip: "Smaller answers sooner, and larger is safer against dropouts."
            options: Array.from([64, 128, 256, 512, 1024, 2048], value => ({ value, label: value + " frames" }))
            current: root.setup.bufferFrames
            onChosen: value => root.setup.bufferFrames = value
        }
    }
    Note {
        text: Studio.status.deviceProblem || Studio.status.device + (root.serverDecides ? "\nThe JACK server sets the rate and the buffer." : "")
        color: Studio.status.running ? Theme.dimText : Theme.danger
        maximumLineCount: 6
    }
}
