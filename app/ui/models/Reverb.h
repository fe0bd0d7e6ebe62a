#pragma once

#include "app/audio/live/SessionStatus.h"
#include "app/audio/meters/Meters.h"
#include "app/compute/Capacity.h"
#include "engine/Capture.h"

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace spectrail::ui {

/// What the status line and the banners show.
struct ReverbStatus {
    bool running = false;
    int sampleRate = 0;
    std::string device;      ///< as the status line shows it
    std::string inputDevice; ///< empty if no input is open
    std::string compute;
    std::string computeDetail;                       ///< for its tooltip
    double load = 0;                                 ///< 1 is all that the machine can do
    std::array<std::vector<int>, 2> tailDelayFrames; ///< in force, by deck and voice
    std::int64_t lateBlocks = 0;
    std::int64_t xruns = 0;
    std::string problem;        ///< why it is not running
    std::string refusal;        ///< why the latest scene is not the one that plays
    std::string overloadAdvice; ///< shown when lateBlocks rises
    bool mayUseGpu = false;
};

/// A value that something other than the window has set, such as a host's automation.
struct OutsideChange {
    /// A parameter's, "crossfade" or "bypass". A key of a voice is set in every voice.
    std::string key;
    double value = 0;
    std::optional<Deck> deck = std::nullopt; ///< or else both
};

/// The meter readings and outside changes since the last report.
struct Report : Readings {
    float limiting = 0; ///< 1 - gain
    std::vector<Notice> notices;

    /// The window applies these in this order, and does not echo them. They come at the start, when a host has restored
    /// a state, and when it automates. The presets' voice ids must not collide with those that newVoiceId gives here.
    std::optional<std::array<Preset, 2>> presets;
    std::optional<bool> matchLevels;
    std::vector<OutsideChange> changes;
    std::optional<bool> dryLock;

    /// The presets that a host has replaced on its way to `presets`, oldest first. They become steps of the undo
    /// history.
    std::vector<std::array<Preset, 2>> replacedPresets;
    bool keepsHistory = false; ///< Whether the first of them are the ones that the window shows already.

    /// Sounds that a host's freeze has captured. The window applies them after all of the above.
    std::vector<Capture> captures;
};

/// The playing reverb, as the view-models see it. The app serves it with a Session, and the plug-in's editor across a
/// process boundary, so only plain values pass. The window's thread calls, and only `awaitCaptures` may block it.
class Reverb {
public:
    virtual ~Reverb() = default;

    virtual void load(const Scene& scene) = 0;
    /// With `matchLevels`, the trims are those that make both decks equally loud.
    virtual void setBlend(const Blend& blend, bool matchLevels) = 0;

    /// These two enclose a drag of a parameter or of "crossfade". A click or a typed value is no gesture.
    virtual void beginGesture(const std::string& /*key*/) {}
    virtual void endGesture(const std::string& /*key*/) {}

    virtual ReverbStatus status() = 0;

    /// Returns and clears the report. It has the peaks of that deck's voices, and the values of that voice.
    virtual Report takeReport(Deck deck, VoiceId voice) = 0;

    /// The window stops asking for reports while they are empty. Any thread calls `wake` when there is something to
    /// report again. It is set once before any other call, and to null when the window closes.
    virtual void setWake(std::function<void()> wake) = 0;

    /// While the window is hidden, it has no use for peaks and columns.
    virtual void setShown(bool /*shown*/) {}

    /// A plug-in stores Dry lock in its state, since its host loads presets too.
    virtual void setDryLock(bool /*locked*/) {}

    /// A velocity of 0 releases the key.
    virtual void playKey(int /*note*/, float /*velocity*/) {}

    /// For saving: returns once the pending sounds of the loaded `scene` are complete.
    virtual void awaitCaptures(const Scene& scene) { spectrail::awaitCaptures(scene); }

    /// Runs a short benchmark. By default it measures the CPU in this process.
    virtual LoadModel measureLoad(int sampleRate) {
        static Compute compute({.backend = BackendChoice::Cpu, .threads = 1});
        return {compute.tailBackend(), sampleRate};
    }
};

} // namespace spectrail::ui
