#include "app/ui/models/AudioSetup.h"

#include "engine/base/Units.h"

namespace spectrail::ui {
namespace {

QStringList namesWith(const std::vector<DeviceInfo>& devices, int DeviceInfo::*channels) {
    QStringList names;
    for (const DeviceInfo& device : devices)
        if (device.*channels > 0 && !device.name.starts_with("Spectrail")) // JACK lists our own client too
            names << toQString(device.name);
    return names;
}

} // namespace

AudioSetup::AudioSetup(Session& session, Notices& notices) : session_(session), background_(notices) {
    connect(this, &AudioSetup::changed, this, &AudioSetup::apply);
}

QStringList AudioSetup::outputs() const {
    return namesWith(devices_, &DeviceInfo::outputs);
}

QStringList AudioSetup::inputs() const {
    return namesWith(devices_, &DeviceInfo::inputs);
}

int AudioSetup::inputChannelCount() const {
    int channels = 1;
    for (const DeviceInfo& device : devices_)
        if (input_.isEmpty() || toQString(device.name) == input_)
            channels = std::max(channels, device.inputs);
    return channels;
}

void AudioSetup::start() {
    started_ = true;
    apply();
}

void AudioSetup::requireInput() {
    const SessionStatus status = session_.status();
    const bool lacking = status.state == SessionStatus::State::Running && status.stream.input.empty();
    if (!std::exchange(wantsInput_, true) || lacking)
        apply();
}

void AudioSetup::chooseApi(const QString& api) {
    if (std::exchange(api_, api) == api)
        return;
    output_.clear();
    input_.clear();
    inputChannel_ = 1;
    emit changed();
    scan();
}

void AudioSetup::scan() {
    const std::string api = api_.isEmpty() ? session_.status().stream.api : api_.toStdString();
    background_.run([this, api]() -> Background::Finish {
        return [this, api, devices = listDevices(api)] {
            scannedApi_ = toQString(api);
            devices_ = devices;
            emit scanned();
        };
    });
}

void AudioSetup::apply() {
    if (started_)
        session_.open({.api = api_.toStdString(),
                       .output = output_.toStdString(),
                       .input = input_.toStdString(),
                       .firstInputChannel = std::max(inputChannel_, 1) - 1,
                       .inputChannels = mono_ ? 1 : 2,
                       .sampleRate = sampleRate_ == 0 ? 0 : std::clamp(sampleRate_, minSampleRate, maxSampleRate),
                       .bufferFrames = std::clamp(bufferFrames_, 16, 8192),
                       .wantsInput = wantsInput_});
    emit scanned();
}

} // namespace spectrail::ui
