#pragma once

#include "app/audio/live/Devices.h"
#include "app/midi/MidiPorts.h"

#include <functional>
#include <memory>

namespace spectrail::ui {

/// How the app reaches audio devices and MIDI ports. The view-models call the drivers only through this struct, so only
/// a program that constructs one has to link them. The plug-in's editor does not.
struct Drivers {
    std::function<std::unique_ptr<DeviceStream>(const DeviceSettings&)> openStream = openDeviceStream;
    DeviceLister listDevices = spectrail::listDevices;
    std::function<std::unique_ptr<MidiPorts>()> openMidiPorts = sequencerPorts;
};

} // namespace spectrail::ui
