#pragma once

#include "app/plugin/HostBlock.h"
#include "app/plugin/Instance.h"
#include "app/plugin/lv2/Lv2Controls.h"
#include "app/plugin/lv2/Lv2Transport.h"

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>

#include <lv2/core/lv2.h>
#include <lv2/state/state.h>

namespace spectrail::plugin::lv2 {

/// Returns null if the host lacks the feature.
template <class Data>
Data* featureIn(const LV2_Feature* const* features, std::string_view uri) {
    for (; features != nullptr && *features != nullptr; ++features)
        if ((*features)->URI == uri)
            return static_cast<Data*>((*features)->data);
    return nullptr;
}

/// Presents an Instance to an LV2 host.
class Lv2Plugin {
public:
    Lv2Plugin(LV2_URID_Map& map, double sampleRate);
    ~Lv2Plugin();
    Lv2Plugin(const Lv2Plugin&) = delete;
    Lv2Plugin& operator=(const Lv2Plugin&) = delete;

    static Lv2Plugin& from(LV2_Handle handle) { return *static_cast<Lv2Plugin*>(handle); }

    void connect(std::uint32_t port, void* data);
    void activate();
    void deactivate() { instance_->deactivate(); }
    void run(std::uint32_t frames);
    LV2_State_Status save(LV2_State_Store_Function store, LV2_State_Handle state, std::uint32_t flags,
                          const LV2_Feature* const* features);
    LV2_State_Status restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle state, std::uint32_t flags,
                             const LV2_Feature* const* features);

    // For the editor.
    Instance& instance() { return *instance_; }
    void markEdited() { isEdited_ = true; }
    /// Whether a preset has set Dry, whose port it leaves out, since the last call.
    bool collectUnreportedDry() { return isDryUnreported_.exchange(false); }

private:
    void playEvents(HostBlock& block, int frames);
    void writeEvents();
    void followLeader();
    LV2_URID urid(const char* uri) const { return map_.map(map_.handle, uri); }

    LV2_URID_Map map_;
    LV2_URID midiType_;
    LV2_URID stateChanged_;
    LV2_Atom_Forge forge_{};
    double sampleRate_;
    std::array<void*, PortCount> ports_{};
    Lv2Transport transport_;
    std::atomic<bool> isEdited_ = false;
    std::atomic<bool> isDryUnreported_ = false;
    std::atomic<bool> wasActivated_ = false;
    std::int32_t drafts_ = 0;

    std::optional<Instance> instance_; ///< destroyed first, since its worker uses the other members
    Lv2Controls controls_;
};

} // namespace spectrail::plugin::lv2
