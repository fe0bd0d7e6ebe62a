#include "tests/support/PipeWire.h"

#include "tests/support/Signals.h"

#include <QDeadlineTimer>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QJsonValue>
#include <QString>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <functional>
#include <thread>
#include <vector>

namespace spectrail::test {
namespace {

using namespace std::chrono_literals;

constexpr int clickFrames = framesIn(0.75); // longer than a stall, so that a late click is not taken for the next

void insistOn(const std::string& what, const std::function<bool()>& condition) {
    for (const QDeadlineTimer deadline(60'000); !condition(); std::this_thread::sleep_for(20ms))
        if (deadline.hasExpired())
            throw Error("The private PipeWire never got as far as " + what + ".");
}

void insistOnTool(const QString& program, const std::vector<std::string>& arguments) {
    insistOn(program.toStdString() + " " + arguments.front(),
             [&] { return Child(program, arguments).finish().status == 0; });
}

void setDefault(const std::string& kind, const std::string& name) {
    insistOn("a default " + kind, [&] {
        Child("pactl", {"set-default-" + kind, name}).finish();
        return Child("pactl", {"get-default-" + kind}).finish().out.trimmed() == name.c_str();
    });
}

/// WirePlumber would otherwise take the machine's real cards, and want a session bus. 0.4 reads Lua, and 0.5 the rest.
void keepWirePlumberFromHardware() {
    const Path folder = Path(qgetenv("XDG_CONFIG_HOME").toStdString()) / "wireplumber";
    const auto write = [&](const char* name, const char* text) {
        std::filesystem::create_directories((folder / name).parent_path());
        writeBytes(folder / name, text);
    };
    write("main.lua.d/89-private.lua", "for _, monitor in ipairs({alsa_monitor, v4l2_monitor, libcamera_monitor}) do\n"
                                       "  monitor.enable = function() end\n"
                                       "end\n"
                                       "default_access.properties['enable-flatpak-portal'] = false\n");
    write("bluetooth.lua.d/90-enable-all.lua", "");
    write("wireplumber.conf.d/private.conf",
          "wireplumber.profiles.main = { hardware.audio = disabled, hardware.bluetooth = disabled,\n"
          "  hardware.video-capture = disabled, support.dbus = disabled }\n");
}

} // namespace

PipeWireDesktop::PipeWireDesktop() {
    for (const char* variable : {"PIPEWIRE_REMOTE", "PIPEWIRE_RUNTIME_DIR", "PULSE_RUNTIME_PATH"})
        qunsetenv(variable);
    qputenv("XDG_STATE_HOME", folder_.path().c_str());
    keepWirePlumberFromHardware();
    server_.emplace("pipewire", std::vector<std::string>{});
    insistOnTool("pw-cli", {"info", "0"});
    policy_.emplace("wireplumber", std::vector<std::string>{});
    pulse_.emplace("pipewire-pulse", std::vector<std::string>{});
    insistOnTool("pactl", {"info"});
    for (const char* name : {"hdmi3", "speaker", "mic", "hdmi1"})
        plugIn(name);
    setDefault("sink", "speaker");
    setDefault("source", "mic");
}

void PipeWireDesktop::plugIn(const std::string& name, int sampleRate) {
    modules_[name] = runTool("pactl", {"load-module", "module-null-sink", "sink_name=" + name, "channel_map=stereo",
                                       "rate=" + std::to_string(sampleRate), "sink_properties=device.description=Card",
                                       name == "mic" ? "media.class=Audio/Source/Virtual" : "media.class=Audio/Sink"})
                         .trimmed()
                         .toStdString();
}

void PipeWireDesktop::unplug(const std::string& name) {
    runTool("pactl", {"unload-module", modules_.take(name)});
}

void PipeWireDesktop::setDefaultSink(const std::string& name) {
    setDefault("sink", name);
}

QStringList PipeWireDesktop::links() {
    const QJsonArray objects = QJsonDocument::fromJson(runTool("pw-dump", {}).toUtf8()).array();
    QMap<int, QString> nodes;
    for (const QJsonValue object : objects)
        nodes[object["id"].toInt()] = object["info"]["props"]["node.name"].toString();
    QStringList found;
    for (const QJsonValue object : objects)
        if (const QJsonValue link = object["info"]; object["type"] == "PipeWire:Interface:Link")
            found << nodes[link["output-node-id"].toInt()] + ">" + nodes[link["input-node-id"].toInt()];
    found = found.filter("Spectrail");
    found.removeDuplicates();
    found.sort();
    return found;
}

void PipeWireDesktop::speak(ConstStereoView audio) {
    voice_.reset();
    writeSound(folder_ / "voice.wav", audio);
    voice_.emplace("pw-play",
                   std::vector<std::string>{"--target=0", "--properties={node.name=voice}", folder_ / "voice.wav"});
    insistOnTool("pw-link", {"voice:output_FL", "mic:input_FL"});
    insistOnTool("pw-link", {"voice:output_FR", "mic:input_FR"});
}

void PipeWireDesktop::startRecording(const std::string& left, const std::string& right) {
    recorder_.emplace("pw-record", std::vector<std::string>{"--target=0", "--properties={node.name=recorder}",
                                                            "--format=f32", folder_ / "heard.wav"});
    insistOnTool("pw-link", {left, "recorder:input_FL"});
    insistOnTool("pw-link", {right, "recorder:input_FR"});
}

StereoBuffer PipeWireDesktop::finishRecording() {
    recorder_.reset();
    return readSound(folder_ / "heard.wav").audio;
}

MonitoredMic::MonitoredMic(PipeWireDesktop& desktop)
    : desktop_(desktop), live_(SPECTRAIL_CLI, {"live", "--api", "pulse", "--monitor", "--set", "dry-level=0", "--set",
                                               "er-level=off", "--set", "tail-level=off"}) {
    StereoBuffer clicks(80 * clickFrames);
    for (int at = 0; at < clicks.frames(); at += clickFrames)
        clicks.view().left[at] = clicks.view().right[at] = 0.5F;
    insistOn("Spectrail's links", [] { return PipeWireDesktop::links().size() == 2; });
    desktop_.speak(clicks.view());
}

double MonitoredMic::delayMs(int clicks) {
    desktop_.startRecording("speaker:monitor_FL", "mic:capture_FL");
    std::this_thread::sleep_for(750ms * clicks + 600ms);
    const StereoBuffer heard = desktop_.finishRecording();
    const auto clickFrom = [&](int channel, int from) {
        const float* samples = heard.view().channel(channel);
        return from + onsetFrame(ConstStereoView{samples, samples, heard.frames()}.from(from), 0.1);
    };
    std::vector<int> delays(clicks);
    for (int from = 0; int& delay : delays) {
        const int spoken = clickFrom(1, from);
        const int played = clickFrom(0, spoken);
        delay = played < heard.frames() ? std::min(played - spoken, clickFrames) : clickFrames;
        from = std::min(spoken + 64, heard.frames());
    }
    std::ranges::sort(delays);
    return 1000.0 * delays[clicks / 2] / rate;
}

void MonitoredMic::stall() {
    live_.signal(SIGSTOP);
    std::this_thread::sleep_for(500ms);
    live_.signal(SIGCONT);
    std::this_thread::sleep_for(2s);
}

int MonitoredMic::finish() {
    live_.signal(SIGINT);
    return live_.finish().out.section("xruns: ", 1).section(',', 0, 0).toInt();
}

} // namespace spectrail::test
