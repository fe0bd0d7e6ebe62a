#pragma once

// A PipeWire desktop with no hardware behind it. It needs a PrivateHome.

#include "tests/support/Scratch.h"

#include <QMap>
#include <QStringList>

#include <optional>
#include <string>

namespace spectrail::test {

/// At 48 kHz, with one card as a laptop shows it: the sinks "hdmi3", "speaker" and "hdmi1" and the source "mic", which
/// are all described as "Card". The defaults are "speaker" and "mic".
class PipeWireDesktop {
public:
    PipeWireDesktop();

    /// Those four names, or a new sink's.
    void plugIn(const std::string& name, int sampleRate = 48'000);
    void unplug(const std::string& name);
    static void setDefaultSink(const std::string& name);

    /// What the server has linked to Spectrail: such as {"Spectrail>speaker", "mic>Spectrail"}, sorted.
    static QStringList links();

    /// Plays `audio` once into the microphone, from now on.
    void speak(ConstStereoView audio);

    /// Records two ports, such as "speaker:monitor_FL", as the left and right of one stream, so that they share a
    /// clock.
    void startRecording(const std::string& left, const std::string& right);
    StereoBuffer finishRecording();

private:
    Scratch folder_;
    std::optional<Child> server_;
    std::optional<Child> policy_;
    std::optional<Child> pulse_;
    std::optional<Child> voice_;
    std::optional<Child> recorder_;
    QMap<std::string, std::string> modules_;
};

/// `spectrail-cli live` from "mic" to "speaker", with a click in the microphone every 750 ms.
class MonitoredMic {
public:
    explicit MonitoredMic(PipeWireDesktop& desktop);

    /// From the microphone to the speaker: the median of the next clicks. One that is lost counts as 750 ms.
    double delayMs(int clicks);

    /// Stops the program for 500 ms, and returns 2 s after that.
    void stall();

    /// Returns the xruns that it counted.
    int finish();

private:
    PipeWireDesktop& desktop_;
    Child live_;
};

} // namespace spectrail::test
