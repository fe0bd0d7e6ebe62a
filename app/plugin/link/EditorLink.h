#pragma once

#include "app/plugin/Instance.h"
#include "app/plugin/link/Channel.h"
#include "app/plugin/link/Messages.h"

#include <chrono>
#include <functional>
#include <map>
#include <set>
#include <string>

namespace spectrail::plugin {

/// How the editor's changes reach the host.
struct HostCalls {
    std::function<void(int id, bool held)> gesture;
    std::function<void(int id, double value)> change;
    /// Something other than a parameter has changed, so the project needs saving.
    std::function<void()> markEdited;
};

/// The plug-in's end of the socket to one editor. It runs on the host's window thread, and never blocks it.
class EditorLink {
public:
    /// The link owns the descriptor, and closes it.
    EditorLink(Instance& instance, int descriptor, HostCalls host);
    /// Ends the gestures and the notes that the editor has left open.
    ~EditorLink();

    /// Handles the editor's messages, and sends it what has changed. Returns false once the editor has gone.
    bool exchange();

    /// While the editor is hidden, nothing is measured for it.
    void setShown(bool shown);

private:
    void handle(const Json& message);
    void apply(Edit edit);
    void setGesture(int id, bool held);
    VoiceId ownId(VoiceId editorsId);
    VoiceId editorsId(VoiceId ownId) const;

    void sendState(int generation);
    void sendChanges();
    void sendCaptures();
    void playKey(int note, float velocity);
    void sendStatus(const Instance::Status& status);
    void sendReadings(Player& player);

    Instance& instance_;
    Channel channel_;
    HostCalls host_;
    int firstEpoch_; ///< an editor counts its panics from 0, and opening one must not be another
    bool isShown_ = true;
    HostMask inGesture_ = 0;
    std::map<VoiceId, VoiceId> ownIds_; ///< of the voices that the editor made
    int edits_ = 0;
    DeckCodec sentDecks_;
    DeckCodec editedDecks_;
    std::set<int> keysDown_;
    Scene::Watch look_;

    int sentGeneration_ = -1;
    std::string sentStatus_;
    std::string sentReadings_;
    std::chrono::steady_clock::time_point statusDue_;
    double measuredOffsetDb_ = 0;
};

} // namespace spectrail::plugin
