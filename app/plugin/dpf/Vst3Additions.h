#pragma once

// What dpf.patch calls from inside DPF's VST3 wrapper, after whose own includes this stands.

#include "app/plugin/dpf/DpfPlugin.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>

namespace spectrail::plugin {

/// DPF's ranges, with the logarithmic taper that its VST3 wrapper ignores.
class TaperedRanges : public DISTRHO::ParameterRanges {
public:
    TaperedRanges(const DISTRHO::PluginExporter& plugin, std::uint32_t index)
        : ParameterRanges(plugin.getParameterRanges(index)),
          logarithmic_((plugin.getParameterHints(index) & DISTRHO::kParameterIsLogarithmic) != 0) {}

    double getFixedAndNormalizedValue(double value) const { return getNormalizedValue(value); }

    double getNormalizedValue(double value) const {
        return logarithmic_ ? std::log(std::clamp<double>(value, min, max) / min) / std::log(1.0 * max / min)
                            : ParameterRanges::getNormalizedValue(value);
    }

    double getUnnormalizedValue(double share) const {
        return logarithmic_ ? min * std::pow(1.0 * max / min, share) : ParameterRanges::getUnnormalizedValue(share);
    }

private:
    bool logarithmic_;
};

inline Instance& instanceOf(const DISTRHO::PluginExporter& plugin) {
    return DpfPlugin::instanceAt(plugin.getInstancePointer());
}

/// The state passes as it is. DPF's own container drops what it cannot read, and reads numbers in the host's locale.
inline void readState(v3_bstream** stream, Instance& instance) {
    std::string bytes;
    std::array<char, 4096> chunk{};
    for (std::int32_t count = 1; count > 0;) {
        count = 0;
        v3_cpp_obj(stream)->read(stream, chunk.data(), chunk.size(), &count);
        bytes.append(chunk.data(), std::clamp<std::int32_t>(count, 0, chunk.size()));
    }
    instance.restore(bytes);
}

inline v3_result writeState(v3_bstream** stream, Instance& instance) {
    std::string bytes = instance.save();
    for (std::int32_t done = 0, count = 0; done < std::ssize(bytes); done += count)
        if (v3_cpp_obj(stream)->write(stream, &bytes[done], bytes.size() - done, &count) != V3_OK || count <= 0)
            return V3_INTERNAL_ERR;
    return V3_OK;
}

inline v3_result markProjectEdited(v3_component_handler** handler) {
    struct Handler2 : v3_funknown {
        v3_component_handler2 methods;
    };
    Handler2** second = nullptr;
    if (handler != nullptr && v3_cpp_obj_query_interface(handler, v3_component_handler2_iid, &second) == V3_OK) {
        (*second)->methods.set_dirty(second, 1);
        (*second)->unref(second);
    }
    return V3_OK;
}

} // namespace spectrail::plugin
