#include "app/plugin/dpf/DpfPlugin.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include <DistrhoPluginUtils.hpp>

namespace spectrail::plugin {
namespace {

DISTRHO::String dpfText(std::string_view text) {
    return DISTRHO::String(std::string(text).c_str());
}

} // namespace

DpfPlugin::DpfPlugin()
    : Plugin(hostParameterCount, programs().size(), 1),
      tempoCountsQuarters_(std::string_view(DISTRHO::getPluginFormatName()) != "LV2") {}

std::uint32_t DpfPlugin::getVersion() const {
    return d_version(SPECTRAIL_VERSION_NUMBERS);
}

void DpfPlugin::initAudioPort(bool input, std::uint32_t index, DISTRHO::AudioPort& port) {
    port.groupId = DISTRHO::kPortGroupStereo;
    Plugin::initAudioPort(input, index, port);
}

void DpfPlugin::initParameter(std::uint32_t index, DISTRHO::Parameter& parameter) {
    const auto id = static_cast<int>(index);
    if (id == Bypass)
        return parameter.initDesignation(DISTRHO::kParameterDesignationBypass);
    const Parameter& entry = hostParameter(id);
    parameter.name = dpfText(id == GateClosed ? "Gate closed" : entry.label);
    parameter.symbol = dpfText(entry.key).replace('-', '_');
    parameter.unit = dpfText(entry.unit);
    parameter.description = dpfText(entry.help);
    parameter.ranges = {getParameterValue(index), static_cast<float>(entry.min), static_cast<float>(entry.max)};
    parameter.hints = DISTRHO::kParameterIsAutomatable;
    if (entry.kind == Parameter::Kind::Choice)
        parameter.hints |= DISTRHO::kParameterIsBoolean | DISTRHO::kParameterIsInteger;
    if (entry.taper == Parameter::Taper::Logarithmic)
        parameter.hints |= DISTRHO::kParameterIsLogarithmic;
}

void DpfPlugin::initProgramName(std::uint32_t index, DISTRHO::String& name) {
    name = dpfText(programs()[index].name);
}

void DpfPlugin::initState(std::uint32_t /*index*/, DISTRHO::State& state) {
    state.key = stateKey;
    state.label = "State";
    state.hints = DISTRHO::kStateIsOnlyForDSP;
}

float DpfPlugin::getParameterValue(std::uint32_t index) const {
    return static_cast<float>(instance_.values().announced(static_cast<int>(index)));
}

void DpfPlugin::setParameterValue(std::uint32_t index, float value) {
    instance_.values().setByHost(static_cast<int>(index), value);
}

void DpfPlugin::loadProgram(std::uint32_t index) {
    instance_.loadProgram(static_cast<int>(index));
}

DISTRHO::String DpfPlugin::getState(const char* /*key*/) const {
    return dpfText(instance_.save());
}

void DpfPlugin::setState(const char* key, const char* value) {
    if (std::string_view(key) == stateKey)
        instance_.restore(value);
}

void DpfPlugin::activate() {
    instance_.activate(getSampleRate());
}

void DpfPlugin::run(const float** inputs, float** outputs, std::uint32_t frames, const DISTRHO::MidiEvent* events,
                    std::uint32_t eventCount) {
    std::size_t noteCount = 0;
    for (const DISTRHO::MidiEvent& event : std::span(events, eventCount))
        if (event.size == 3 && (event.data[0] & 0xF0) == 0x90 && event.data[2] > 0 && noteCount < notes_.size())
            notes_[noteCount++] = {static_cast<int>(std::min(event.frame, frames)), event.data[1] & 0x7F};

    const auto count = static_cast<int>(frames);
    HostBlock block{.input = {inputs[0], inputs[1] != nullptr ? inputs[1] : inputs[0], count},
                    .output = {outputs[0], outputs[1], count},
                    .notes = std::span(notes_).first(noteCount)};
    const DISTRHO::TimePosition& time = getTimePosition();
    const double quartersPerBeat = time.bbt.valid ? 4 / time.bbt.beatType : 1;
    const double tempoBpm = time.bbt.beatsPerMinute * (tempoCountsQuarters_ ? 1 : quartersPerBeat);
    const double beat =
        (time.bbt.bar - 1.0) * time.bbt.beatsPerBar + time.bbt.beat - 1 + time.bbt.tick / time.bbt.ticksPerBeat;
    if (std::isfinite(tempoBpm) && tempoBpm > 0)
        block.tempoBpm = tempoBpm;
    if (time.playing && time.bbt.valid && std::isfinite(beat * quartersPerBeat))
        block.beat = beat * quartersPerBeat;
    instance_.process(block);
}

} // namespace spectrail::plugin

DISTRHO::Plugin* DISTRHO::createPlugin() {
    return new spectrail::plugin::DpfPlugin;
}
