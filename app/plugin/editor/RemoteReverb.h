#pragma once

#include "app/plugin/Instance.h"
#include "app/plugin/link/Channel.h"
#include "app/plugin/link/Messages.h"
#include "app/ui/models/Reverb.h"

#include <QSocketNotifier>

#include <array>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::plugin {

/// The plug-in in the host's process, as the editor's view-models see it.
class RemoteReverb : public ui::Reverb {
public:
    /// Takes the descriptor over. `onLoss` runs when the plug-in has gone.
    RemoteReverb(int descriptor, std::function<void()> onLoss);

    void load(const Scene& scene) override;
    void setBlend(const Blend& blend, bool matchLevels) override;
    void setDryLock(bool locked) override;
    void playKey(int note, float velocity) override;
    void awaitCaptures(const Scene& scene) override;
    void beginGesture(const std::string& key) override { sendGesture(key, true); }
    void endGesture(const std::string& key) override { sendGesture(key, false); }
    ui::ReverbStatus status() override { return status_; }
    ui::Report takeReport(Deck deck, VoiceId voice) override;
    void setWake(std::function<void()> wake) override { wake_ = std::move(wake); }

private:
    void receive();
    void readState(const Json& message);
    void readStatus(const Json& message);
    void readCapture(const Json& message);
    void readReadings(const Json& message);
    void send(const Json& message);
    void sendEdit();
    void sendGesture(const std::string& key, bool held);

    Channel channel_;
    DeckCodec arrivingDecks_;
    DeckCodec editedDecks_;
    QSocketNotifier readable_;
    QSocketNotifier writable_;
    std::function<void()> onLoss_;
    std::function<void()> wake_;

    // What has arrived from the plug-in, and is buffered until the next report.
    ui::Report report_;
    std::map<int, double> changes_;
    int arrivedGeneration_ = 0;
    ui::ReverbStatus status_;
    std::string notice_;

    PluginState shown_; ///< what the window holds; an edit is what differs from it
    Edit edit_;
    int edits_ = 0;
    std::array<int, hostParameterCount> lastEditOf_ = {};
    Scene::Watch look_;
};

} // namespace spectrail::plugin
