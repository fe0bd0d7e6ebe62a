#pragma once

#include "app/audio/live/Devices.h"
#include "app/audio/live/Session.h"
#include "app/midi/MidiInput.h"
#include "app/ui/models/Reverb.h"

#include <functional>
#include <memory>
#include <mutex>

namespace spectrail::ui {

/// How the app reaches audio devices and MIDI ports. The view-models call the drivers only through this struct, so only
/// a program that constructs one has to link them. The plug-in's editor does not.
struct Drivers {
    std::function<std::unique_ptr<DeviceStream>(const DeviceSettings&)> openStream = openDeviceStream;
    DeviceLister listDevices = spectrail::listDevices;
    std::function<std::unique_ptr<MidiPorts>()> openMidiPorts = sequencerPorts;
};

/// The app's reverb: a session on an audio device.
class SessionReverb : public Reverb {
public:
    explicit SessionReverb(const Drivers& drivers);

    Session& session() { return session_; }

    /// Any thread calls it, until it is set to null.
    void setMidiListener(MidiInput::Listener listener);

    void load(const Scene& scene) override { session_.load(scene); }
    void setBlend(const Blend& blend, bool matchLevels) override { session_.setBlend(blend, matchLevels); }
    void playKey(int note, float velocity) override { session_.send(keyEvent(note, velocity)); }
    ReverbStatus status() override;
    Report takeReport(Deck deck, VoiceId voice) override;
    void setWake(std::function<void()> wake) override;
    void setShown(bool shown) override { shown_ = shown; }
    LoadModel measureLoad(int sampleRate) override { return {compute_.cpuTailBackend(), sampleRate}; }

private:
    void wake();
    void passOn(const MidiMessage& message);

    bool shown_ = true;
    std::mutex listenersMutex_;
    std::function<void()> wake_;
    MidiInput::Listener midiListener_;
    MidiInput midi_;
    Compute compute_{{.live = true}};
    Session session_;
};

} // namespace spectrail::ui
