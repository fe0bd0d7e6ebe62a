// The VST3's entry points, and what a host's scan learns of it.

#include "app/plugin/vst3/Vst3Plugin.h"

#include <cstdint>
#include <cstring>
#include <iterator>

#include <travesty/factory.h>

namespace spectrail::plugin::vst3 {
namespace {

/// Projects know the plug-in by this.
constexpr v3_tuid classId = V3_ID(0x20465044, 0x73616C63, 0x72747053, 0x00000000);

/// The three versions of the description have their first fields in common.
template <class Info>
v3_result describeClass(void* /*self*/, std::int32_t index, Info* info) {
    if (index != 0)
        return V3_INVALID_ARG;
    const auto set = [](auto& field, const char* text) { copyText(text, field, std::size(field)); };
    *info = {.cardinality = INT32_MAX};
    std::memcpy(info->class_id, classId, sizeof classId);
    set(info->category, "Audio Module Class");
    set(info->name, "Spectrail");
    if constexpr (requires { info->vendor; }) {
        set(info->sub_categories, "Fx|Reverb|Stereo");
        set(info->vendor, "Spectrail");
        set(info->version, SPECTRAIL_VERSION);
        set(info->sdk_version, "VST 3.7.4");
    }
    return V3_OK;
}

v3_result describeFactory(void* /*self*/, v3_factory_info* info) {
    constexpr std::int32_t unicode = 0x10;
    *info = {.vendor = "Spectrail", .flags = unicode};
    return V3_OK;
}

v3_result makePlugin(void* /*self*/, const v3_tuid wanted, const v3_tuid id, void** object) {
    *object = nullptr;
    if (!v3_tuid_match(wanted, classId))
        return V3_NO_INTERFACE;
    return orElse<v3_result>(V3_NOMEM, [&] {
        auto* plugin = new Vst3Plugin;
        const v3_result result = plugin->query(id, object);
        plugin->unref();
        return result;
    });
}

class Vst3Factory : public Counted<Vst3Factory> {
public:
    Vst3Factory() {
        static constexpr v3_plugin_factory_cpp functions{
            unknownOf<Vst3Factory>,
            {describeFactory, always<1>, describeClass<v3_class_info>, makePlugin},
            {describeClass<v3_class_info_2>},
            {describeClass<v3_class_info_3>, always<v3_result{V3_OK}>}};
        face_ = {&functions, this};
    }

    void* handle() { return &face_; }

    v3_result query(const v3_tuid id, void** object) {
        return answer(id, object,
                      {{v3_funknown_iid, &face_},
                       {v3_plugin_factory_iid, &face_},
                       {v3_plugin_factory_2_iid, &face_},
                       {v3_plugin_factory_3_iid, &face_}});
    }

private:
    Interface<Vst3Factory> face_{};
};

} // namespace
} // namespace spectrail::plugin::vst3

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

[[gnu::visibility("default")]] void* GetPluginFactory() {
    return (new spectrail::plugin::vst3::Vst3Factory)->handle();
}

[[gnu::visibility("default")]] bool ModuleEntry(void* /*library*/) {
    return true;
}

[[gnu::visibility("default")]] bool ModuleExit() {
    return true;
}
}
// NOLINTEND(readability-identifier-naming)
