#include "app/ui/models/SessionReverb.h"

#include "engine/base/Units.h"

#include <QString>

#include <string>
#include <utility>

namespace spectrail::ui {
namespace {

std::string deviceText(const SessionStatus& status) {
    const StreamInfo& stream = status.stream;
    if (status.state != SessionStatus::State::Running)
        return status.state == SessionStatus::State::Opening ? "Opening the audio device…" : "No audio device";
    const std::string api = stream.api == "pulse" ? "Pulse" : QString::fromUtf8(stream.api).toUpper().toStdString();
    return api + ": " + stream.output + "  ·  " + formatExact(stream.sampleRate / 1000.0) + " kHz  ·  " +
           std::to_string(stream.bufferFrames) + " frames";
}

} // namespace

SessionReverb::SessionReverb(const Drivers& drivers)
    : midi_([this](const MidiMessage& message) { passOn(message); }, drivers.openMidiPorts()),
      session_(compute_, {.scope = true,
                          .persistent = true,
                          .openStream = drivers.openStream,
                          .onChange = [this] { wake(); },
                          .onMidi = midi_.streamReceiver(),
                          .listDevices = drivers.listDevices}) {}

ReverbStatus SessionReverb::status() {
    const SessionStatus status = session_.status();
    return {.running = status.state == SessionStatus::State::Running,
            .sampleRate = status.stream.sampleRate,
            .device = deviceText(status),
            .inputDevice = status.stream.input,
            .compute = compute_.summary(),
            .computeDetail = compute_.description(),
            .load = status.load,
            .tailDelayFrames = status.engine.tailDelayFrames,
            .lateBlocks = status.engine.lateBlocks,
            .xruns = session_.bay().xruns,
            .problem = status.problem,
            .refusal = status.refusal,
            .overloadAdvice = status.engine.lateBlocks > 0 ? overloadAdvice(status.engine) : "",
            .mayUseGpu = compute_.mayUseGpu()};
}

Report SessionReverb::takeReport(Deck deck, VoiceId voice) {
    Patchbay& bay = session_.bay();
    Report report;
    if (const auto path = session_.path()) {
        path->scope()->setShown(shown_); // here, since a change of rate brings a new scope
        report = {bay.take(path->engine(), path->scope(), {deck, voice})};
    }
    report.limiting = bay.limiting.take();
    report.notices = session_.takeNotices();
    report.captures = session_.collectCaptures();
    return report;
}

void SessionReverb::setWake(std::function<void()> wake) {
    const std::scoped_lock lock(listenersMutex_);
    wake_ = std::move(wake);
}

void SessionReverb::setMidiListener(MidiInput::Listener listener) {
    const std::scoped_lock lock(listenersMutex_);
    midiListener_ = std::move(listener);
}

void SessionReverb::passOn(const MidiMessage& message) {
    const std::scoped_lock lock(listenersMutex_);
    if (midiListener_)
        midiListener_(message);
}

void SessionReverb::wake() {
    const std::scoped_lock lock(listenersMutex_);
    if (wake_)
        wake_();
}

} // namespace spectrail::ui
