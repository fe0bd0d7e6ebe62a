#pragma once

#include "app/plugin/HostBlock.h"
#include "app/plugin/HostValues.h"
#include "app/plugin/PluginState.h"
#include "engine/Scene.h"

#include <array>
#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>

namespace spectrail::plugin {

class Player;
class Workers;

/// The factory presets, in the order in which a host lists them.
std::span<const Preset> programs();

/// What the user has done in the editor.
struct Edit {
    int generation = 0;                         ///< of the state that the editor was showing
    std::array<std::optional<Preset>, 2> decks; ///< those that changed
    std::map<int, double> values;               ///< the host's parameters among the changes, by id
    bool matchLevels = false;
    std::optional<Scene::Watch> watch;
    int epoch = 0;
};

/// One plug-in in a host, whatever its format. Any thread but the audio thread may call, except where noted.
/// It starts no thread and loads no back end until it is activated.
class Instance {
public:
    Instance();
    ~Instance();

    /// Starts from silence. Not during `process`. At a rate that it cannot play, the input passes unchanged.
    void activate(double sampleRate);

    /// Audio thread. It waits for a late tail, and otherwise never allocates, frees or locks.
    void process(const HostBlock& block);

    /// Any thread.
    HostValues& values() { return values_; }

    std::string save();
    /// What cannot be read is kept, and `save` returns it until the user changes something.
    void restore(std::string_view bytes);

    /// Puts one of programs() on the deck that is heard, unless it is the one that was chosen last.
    void loadProgram(int index);
    int program();

    // For the editor.

    struct Status {
        int generation = 0;               ///< rises when the host replaces the state
        std::string problem;              ///< why the input passes unchanged
        std::string refusal;              ///< why what plays is not what was asked for
        std::string unread;               ///< why the state is not the one that the host gave
        std::shared_ptr<Workers> workers; ///< both are null until it plays
        std::shared_ptr<Player> player;
    };

    Status status();
    PluginState state();
    /// Returns false if the host has replaced the state since. It does not wait for the engine.
    bool apply(const Edit& edit);
    void setEditorOpen(bool open);
    void setEditorSize(EditorSize size);
    void setLoudnessOffset(double db);

private:
    // These need the control mutex.
    void restart();
    void loadScene(Player& player);
    void loadAtOnce();
    void doChores();

    // These need the state mutex.
    void takeHostChanges();
    void replaceState(PluginState state);
    void updateTrims();
    void requestScene();

    std::mutex controlMutex_; ///< makes its holder the engine's control thread; taken before the state mutex
    double sampleRate_ = 0;

    std::mutex stateMutex_;
    PluginState state_;
    HostValues values_{state_.values};
    Status status_;
    std::optional<std::string> unreadBytes_;
    std::string unreadCause_;
    std::optional<Scene::Watch> watch_;
    int epoch_ = 0;
    int openEditors_ = 0;
    bool sceneChanged_ = false;
    HostMask setByHost_ = 0; ///< since the last scene

    std::atomic<Player*> unplayed_ = nullptr; ///< until the audio thread takes it, it can still be replaced
    Player* playing_ = nullptr;               ///< the audio thread's
};

} // namespace spectrail::plugin
