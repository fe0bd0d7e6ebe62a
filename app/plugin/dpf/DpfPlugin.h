#pragma once

#include "app/plugin/Instance.h"

#include <array>
#include <cstdint>

#include <DistrhoPlugin.hpp>

namespace spectrail::plugin {

/// The one key of the state.
inline constexpr const char* stateKey = "state";

/// Presents an Instance to DPF.
class DpfPlugin : public DISTRHO::Plugin {
public:
    DpfPlugin();

    /// From DPF's instance pointer.
    static Instance& instanceAt(void* plugin) {
        return static_cast<DpfPlugin*>(static_cast<DISTRHO::Plugin*>(plugin))->instance_;
    }

private:
    const char* getLabel() const override { return "Spectrail"; }
    const char* getDescription() const override { return "Spectral reverb for sound design"; }
    const char* getMaker() const override { return "Spectrail"; }
    const char* getLicense() const override { return "GPL-2.0-or-later"; }
    std::uint32_t getVersion() const override;
    std::int64_t getUniqueId() const override { return d_cconst('S', 'p', 't', 'r'); }

    void initAudioPort(bool input, std::uint32_t index, DISTRHO::AudioPort& port) override;
    void initParameter(std::uint32_t index, DISTRHO::Parameter& parameter) override;
    void initProgramName(std::uint32_t index, DISTRHO::String& name) override;
    void initState(std::uint32_t index, DISTRHO::State& state) override;

    float getParameterValue(std::uint32_t index) const override;
    void setParameterValue(std::uint32_t index, float value) override;
    void loadProgram(std::uint32_t index) override;
    DISTRHO::String getState(const char* key) const override;
    void setState(const char* key, const char* value) override;

    void activate() override;
    void run(const float** inputs, float** outputs, std::uint32_t frames, const DISTRHO::MidiEvent* events,
             std::uint32_t eventCount) override;

    mutable Instance instance_;
    bool tempoCountsQuarters_; ///< LV2's counts the beats of the time signature
    std::array<HostBlock::Note, 512> notes_;
};

} // namespace spectrail::plugin
