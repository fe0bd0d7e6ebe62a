#pragma once

#include "app/plugin/link/EditorLink.h"
#include "app/plugin/vst3/Com.h"
#include "app/plugin/vst3/Vst3Parameters.h"
#include "app/plugin/vst3/Vst3Timer.h"

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <thread>
#include <vector>

#include <travesty/edit_controller.h>

namespace spectrail::plugin::vst3 {

class Vst3Plugin;

/// PreSonus's ISlaveControllerHandler. Through it, Ardour names the other instances that it runs as one plug-in on a
/// track with many channels.
inline constexpr v3_tuid followersId = V3_ID(0xD93894BD, 0x67454C29, 0x977AE2F5, 0xDB380434);

/// The side of a Vst3Plugin that the host's window thread calls.
class Vst3Controller {
public:
    explicit Vst3Controller(Vst3Plugin& plugin);

    static Vst3Controller& from(void* handle) { return Interface<Vst3Controller>::ownerOf(handle); }
    Interface<Vst3Controller>& face() { return face_; }
    Interface<Vst3Controller>& followersFace() { return followersFace_; }
    Interface<Vst3Controller>& midiFace() { return midiFace_; }

    v3_result query(const v3_tuid id, void** object);
    std::uint32_t ref();
    std::uint32_t unref();
    v3_result initialize(v3_funknown** context);
    v3_result terminate();
    /// Makes the followers play what this instance plays.
    void updateFollowers();

    // For the view.
    Instance& instance();
    HostCalls hostCalls();
    /// Returns the run loop of the host's context, which not all hosts have.
    ComPtr<v3_run_loop> runLoop() const { return {context_.get(), v3_run_loop_iid}; }
    /// Has the host read the values anew if a preset was loaded, and the titles if the macros have new names. Call it
    /// only from a timer, where it holds no lock.
    void notifyOfPreset();

private:
    double share(v3_param_id parameter);
    v3_result setShare(v3_param_id parameter, double share);
    v3_result setHandler(v3_component_handler** handler);
    v3_plugin_view** makeView(const char* name);
    v3_result addFollower(v3_edit_controller** follower, std::int32_t mode);
    v3_result removeFollower(v3_edit_controller** follower);
    void markEdited();

    Vst3Plugin& plugin_;
    Interface<Vst3Controller> face_{};
    Interface<Vst3Controller> followersFace_{};
    Interface<Vst3Controller> midiFace_{};
    std::array<std::atomic<double>, keyParameters.size()> keyShares_{}; ///< only for the host to read back
    ComPtr<v3_funknown> context_;
    std::thread::id windowThread_ = std::this_thread::get_id();
    ComPtr<v3_component_handler> handler_;
    std::vector<ComPtr<v3_edit_controller>> followers_;
    std::optional<Vst3Timer> presetTimer_;
    int notifiedLoads_ = 0;
    MacroLabels notifiedLabels_;
};

/// Creates the view of Vst3View.cpp, of which the host gets the one reference. It keeps the controller alive.
v3_plugin_view** makeVst3View(Vst3Controller& controller);

} // namespace spectrail::plugin::vst3
