#pragma once

#include "app/plugin/HostKeys.h"
#include "app/plugin/HostValues.h"
#include "app/plugin/NoiseClaim.h"
#include "app/plugin/PluginState.h"
#include "engine/Capture.h"
#include "engine/Scene.h"

#include <array>
#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace spectrail::plugin {

class Player;
class Workers;

/// What the user has done in the editor.
struct Edit {
    int generation = 0;                         ///< of the state that the editor was showing
    std::array<std::optional<Preset>, 2> decks; ///< those that changed
    std::map<int, double> values;               ///< the host's parameters among the changes, by id
    bool matchLevels = false;
    std::optional<Scene::Watch> watch;
    int epoch = 0;
    bool dryLock = false;
};

/// Decks that the host has replaced, for the editor's undo.
struct Replaced {
    int generation = 0;
    std::array<Preset, 2> decks;
};

/// One plug-in in a host, whatever its format. Any thread but the audio thread may call, except where noted.
/// It starts no thread and loads no back end until it is activated.
class Instance {
public:
    /// Once it is active, the control thread runs `chore` several times a second.
    explicit Instance(std::function<void()> chore = {});
    ~Instance();

    /// Starts from silence. Not during a block. At a rate that it cannot play, the input passes unchanged.
    /// At the same rate as before, the audio thread may call too.
    void activate(double sampleRate);

    /// Until the next `activate`, other instances may take its noise. Any thread.
    void deactivate() { noise_.deactivate(); }

    /// For HostBlock. Null while there is no player, as when one is being built.
    Player* beginBlock();
    void endBlock();
    /// What the input is multiplied by in such a block: the dry level, or 1 at a rate that it cannot play.
    float gainWithoutPlayer() const;

    /// Any thread.
    HostValues& values() { return values_; }
    /// For HostBlock.
    HostKeys& keys() { return keys_; }
    /// What the host is to call the macros.
    MacroLabels macroLabels();

    /// Waits for the held sounds that are being captured.
    std::string save();
    /// What cannot be read is kept, and `save` returns it until the user changes something. If memory runs out, this
    /// throws and nothing changes.
    void restore(std::string_view bytes);

    /// Puts one of programs() on the louder deck. Its dry level stays if that is off or locked. Returns which
    /// of the host's values have changed. It fails as `restore` does.
    HostMask loadProgram(int index);
    /// Any thread. The one that was loaded last.
    int program() const { return program_; }

    /// For a host that runs several instances as one plug-in, and shows the editor of the first: what that has been
    /// made into, and how the others take it over.
    struct Lead {
        Edit edit;
        double loudnessOffsetDb = 0;
    };
    Lead lead();
    void follow(Lead lead);

    // For the editor.

    struct Status {
        int generation = 0;               ///< rises when the host replaces the state
        std::string problem;              ///< why the input passes unchanged
        std::string refusal;              ///< why what plays is not what was asked for
        std::string unread;               ///< why the state is not quite the one that the host gave
        std::shared_ptr<Workers> workers; ///< both are null until it plays
        std::shared_ptr<Player> player;
        int epoch = 0; ///< as in a Scene
    };

    Status status();
    PluginState state();
    /// Oldest first, from that generation on. They are kept until the editor changes a deck.
    std::vector<Replaced> replacedSince(int generation);
    /// What the host's freezes have put into the decks since the last call.
    std::vector<Capture> collectCapturesForEditor();
    /// Returns false if the host has replaced the state since. It does not wait for the engine.
    bool apply(const Edit& edit);
    void setEditorOpen(bool open);
    void setEditorSize(EditorSize size);
    void setLoudnessOffset(double db);

private:
    enum class Origin { Host, Program };
    enum class Load {
        Done,
        Refused, ///< the voices exceed this machine's memory
        Failed,  ///< an allocation has failed
    };

    // These need the control mutex.
    void loadState(PluginState state, Origin origin, std::unique_lock<std::mutex>& stateLock);
    void finishCaptures();
    Load rebuild();
    Load loadScene(Player& player);
    Load loadOrRebuild(bool prefersNewPlayer);
    Load loadAtOnce();

    // These take the mutexes that they need.
    std::shared_ptr<Workers> workers();
    void doChores();

    // These need the state mutex.
    PluginState current() const;
    PluginState announced() const;
    void applyCaptures();
    void updateTrims();
    void requestScene();

    HostKeys keys_; ///< the audio thread's
    std::function<void()> chore_;
    std::mutex controlMutex_; ///< makes its holder the engine's control thread; taken before the state mutex
    std::atomic<double> sampleRate_ = -1;
    bool needsPlayer_ = false; ///< there was no memory for one, so the chores try again
    NoiseClaim noise_;

    std::mutex stateMutex_;
    PluginState state_; ///< without what the host has changed since: see `current`
    HostValues values_{state_.values};
    std::atomic<int> program_ = 0;
    std::vector<Replaced> replaced_;
    std::vector<Capture> capturesForEditor_; ///< At most one for each voice.
    Status status_;
    std::optional<std::string> unreadBytes_;
    std::string unreadCause_;
    std::optional<Scene::Watch> watch_;
    int epoch_ = 0;
    int openEditors_ = 0;
    bool sceneChanged_ = false;

    std::atomic<Player*> idlePlayer_ = nullptr; ///< between blocks; whoever takes it out may play or replace it
    Player* playing_ = nullptr;                 ///< the audio thread's, during a block
    std::atomic<bool> restarts_ = false;        ///< the next block starts from silence
    std::atomic<bool> hasPlayed_ = false;
};

} // namespace spectrail::plugin
