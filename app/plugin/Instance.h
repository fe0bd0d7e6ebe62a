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
    int generation = 0;                         ///< Status::generation of the state that was edited.
    std::array<std::optional<Preset>, 2> decks; ///< Only the decks that changed.
    std::map<int, double> values;               ///< The host parameters that changed, by id.
    bool matchLevels = false;
    std::optional<Scene::Watch> watch;
    int epoch = 0;
    bool dryLock = false;
};

/// Decks that the host has replaced by a state or a program. The editor's undo leads back to them.
struct Replaced {
    int generation = 0;
    std::array<Preset, 2> decks;
};

/// One plug-in in a host, whatever its format. It owns the state that the host saves, and a Player that plays that
/// state. It starts no thread and loads no back end until it is activated. Any thread but the audio thread may call,
/// except where noted.
class Instance {
public:
    /// Once the instance is active, the control thread runs `chore` several times a second.
    explicit Instance(std::function<void()> chore = {});
    ~Instance();

    /// Restarts from silence, and must not be called during a block. At an unsupported rate, the input passes
    /// unchanged. If the rate is the same as before, the audio thread may call too.
    void activate(double sampleRate);

    /// Frees this instance's noise for others, until the next `activate`. Any thread may call.
    void deactivate() { noise_.deactivate(); }

    /// Lends the player to the audio thread until `endBlock`. Returns null if there is none, as while one is being
    /// built.
    Player* beginBlock();
    void endBlock();
    /// The gain of the input in a block without a player: the dry level, or 1 at an unsupported rate.
    float gainWithoutPlayer() const;

    /// Any thread may call.
    HostValues& values() { return values_; }
    /// Only the audio thread may call.
    HostKeys& keys() { return keys_; }
    /// The names that the host shows for the macros.
    MacroLabels macroLabels();

    /// Returns the state for the host's project. It first waits for any held sound that is being captured.
    std::string save();
    /// If `bytes` cannot be read, Default plays, and `save` returns the same bytes until the user changes something. If
    /// memory runs out, this throws and nothing changes.
    void restore(std::string_view bytes);

    /// Puts one of programs() on the louder deck. Its dry level stays if that is off or locked. Returns which
    /// of the host's values have changed. It fails as `restore` does.
    HostMask loadProgram(int index);
    /// The index of the program that was loaded last. Any thread may call.
    int program() const { return program_; }

    /// A host may run several instances as one surround plug-in, and show the editor of the first. `lead` is a snapshot
    /// of that instance, which the others adopt with `follow`.
    struct Lead {
        Edit edit;
        double loudnessOffsetDb = 0;
    };
    Lead lead();
    void follow(Lead lead);

    // For the editor.

    struct Status {
        int generation = 0;               ///< Incremented each time the host replaces the state.
        std::string problem;              ///< Why the input passes unchanged.
        std::string refusal;              ///< Why the engine has refused the latest scene.
        std::string unread;               ///< What could not be read of the host's state.
        std::shared_ptr<Workers> workers; ///< This and the player are null until it is activated.
        std::shared_ptr<Player> player;
        int epoch = 0; ///< See Scene::epoch.
    };

    Status status();
    PluginState state();
    /// The replaced decks from that generation on, oldest first. They are dropped once the editor changes a deck.
    std::vector<Replaced> replacedSince(int generation);
    /// As `state`, for an editor that replaces all that it has. It will not be sent the captures so far.
    PluginState stateForEditor();
    /// What the host's freezes have put into the decks since the last call.
    std::vector<Capture> collectCapturesForEditor();
    /// Returns false if the host has replaced the state that was edited. The control thread loads the result later.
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

    /// A sound that a host's freeze has put into the decks, until an edit shows that the editor has it too.
    struct HostCapture : Capture {
        bool isSent = false;
    };

    // These need the control mutex.
    void loadState(PluginState state, Origin origin, std::unique_lock<std::mutex>& stateLock);
    void finishCaptures();
    Load rebuild();
    Load loadScene(Player& player);
    Load loadOrRebuild(bool prefersNewPlayer);
    Load loadAtOnce();

    // These lock the mutexes that they need.
    std::shared_ptr<Workers> workers();
    void doChores();

    // These need the state mutex.
    PluginState current() const;
    PluginState announced() const;
    void applyCaptures();
    void reapplyCaptures(const Edit& edit);
    bool hostHasFrozenAnew();
    void updateTrims();
    void requestScene();

    HostKeys keys_; ///< the audio thread's
    std::function<void()> chore_;
    std::mutex controlMutex_; ///< Its owner is the engine's control thread. Lock it before the state mutex.
    std::atomic<double> sampleRate_ = -1;
    bool needsPlayer_ = false; ///< there was no memory for one, so the chores try again
    NoiseClaim noise_;

    std::mutex stateMutex_;
    PluginState state_; ///< `current` adds the values that the host has set since.
    HostValues values_{state_.values};
    std::atomic<int> program_ = 0;
    std::vector<Replaced> replaced_;
    std::vector<HostCapture> unconfirmedCaptures_; ///< At most one for each voice.
    Status status_;
    std::optional<std::string> unreadBytes_;
    std::string unreadCause_;
    std::optional<Scene::Watch> watch_;
    int epoch_ = 0;
    int openEditors_ = 0;
    bool sceneChanged_ = false;
    bool wasHolding_ = false; ///< Freeze and Gate closed were both on when the chores last ran.

    std::atomic<Player*> idlePlayer_ = nullptr; ///< Set between blocks. Whoever swaps it out may use or replace it.
    Player* playing_ = nullptr;                 ///< the audio thread's, during a block
    std::atomic<bool> restarts_ = false;        ///< the next block starts from silence
    std::atomic<bool> hasPlayed_ = false;
};

} // namespace spectrail::plugin
