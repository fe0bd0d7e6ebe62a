#pragma once

#include "app/ui/models/Reverb.h"

namespace spectrail::ui {

/// The app's reverb: a session on an audio device.
class SessionReverb : public Reverb {
public:
    SessionReverb();

    Session& session() { return session_; }

    void load(const Scene& scene) override;
    void setBlend(const Blend& blend, bool matchLevels) override { session_.setBlend(blend, matchLevels); }
    ReverbStatus status() override;
    Report takeReport(Deck deck, VoiceId voice) override;
    void setWake(std::function<void()> wake) override;
    LoadModel measureLoad(int sampleRate) override { return {compute_.backend(), sampleRate}; }

private:
    void wake();

    std::array<std::optional<Preset>, 2> loaded_;
    std::mutex wakeMutex_;
    std::function<void()> wake_;
    Compute compute_{{.live = true}};
    Session session_;
};

} // namespace spectrail::ui
