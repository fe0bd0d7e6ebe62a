#include "tests/app/plugin/hosts/Vst3Host.h"

#include "engine/base/Error.h"

#include <algorithm>
#include <array>

#include <dlfcn.h>
#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>

namespace spectrail::test {
namespace {

/// VST3's stream interface, over a string.
struct Vst3Stream {
    struct Table : v3_funknown {
        v3_bstream methods;
    };

    v3_bstream** handle() { return reinterpret_cast<v3_bstream**>(this); }

    static v3_result read(void* self, void* buffer, std::int32_t wanted, std::int32_t* count) {
        std::string& unread = static_cast<Vst3Stream*>(self)->bytes;
        *count = static_cast<std::int32_t>(unread.copy(static_cast<char*>(buffer), wanted));
        unread.erase(0, *count);
        return V3_OK;
    }

    static v3_result write(void* self, void* buffer, std::int32_t offered, std::int32_t* count) {
        *count = std::min(offered, 1000); // a host may take less than all
        static_cast<Vst3Stream*>(self)->bytes.append(static_cast<char*>(buffer), *count);
        return V3_OK;
    }

    static constexpr Table functions{{}, {read, write}};
    const Table* table = &functions;
    std::string bytes;
};

std::string asciiOf(const std::int16_t* text) {
    std::string ascii;
    for (; *text != 0; ++text)
        ascii += static_cast<char>(*text);
    return ascii;
}

/// It has no room for changes, and the plug-in has none to tell.
v3_param_changes* noOutputChanges = nullptr;

} // namespace

struct Vst3Host::Parts {
    void* library = dlopen(SPECTRAIL_VST3, RTLD_NOW);
    v3_plugin_factory_cpp** factory = nullptr;
    v3_component_cpp** component = nullptr;
    v3_audio_processor_cpp** processor = nullptr;
    v3_edit_controller_cpp** controller = nullptr;
};

Vst3Host::Vst3Host() : parts_(std::make_unique<Parts>()) {
    Parts& p = *parts_;
    if (p.library == nullptr)
        throw Error(dlerror());
    reinterpret_cast<bool (*)(void*)>(dlsym(p.library, "ModuleEntry"))(p.library);
    p.factory = reinterpret_cast<v3_plugin_factory_cpp** (*)()>(dlsym(p.library, "GetPluginFactory"))();
    v3_class_info info{};
    (*p.factory)->v1.get_class_info(p.factory, 0, &info);
    (*p.factory)
        ->v1.create_instance(p.factory, info.class_id, v3_component_iid, reinterpret_cast<void**>(&p.component));
    (*p.component)->base.initialize(p.component, nullptr);
    v3_cpp_obj_query_interface(p.component, v3_audio_processor_iid, &p.processor);
    v3_cpp_obj_query_interface(p.component, v3_edit_controller_iid, &p.controller);
    v3_process_setup setup{V3_OFFLINE, V3_SAMPLE_32, 1 << 17, 48'000};
    (*p.processor)->proc.setup_processing(p.processor, &setup);
    (*p.component)->comp.set_active(p.component, 1);
}

Vst3Host::~Vst3Host() {
    Parts& p = *parts_;
    (*p.component)->comp.set_active(p.component, 0);
    v3_cpp_obj_unref(p.controller);
    v3_cpp_obj_unref(p.processor);
    (*p.component)->base.terminate(p.component);
    v3_cpp_obj_unref(p.component);
    v3_cpp_obj_unref(p.factory);
    dlclose(p.library);
}

void Vst3Host::process(ConstStereoView input, StereoView output) {
    std::array<float*, 2> from{const_cast<float*>(input.left), const_cast<float*>(input.right)};
    std::array<float*, 2> to{output.left, output.right};
    v3_audio_bus_buffers in{input.right != nullptr ? 2 : 1, 0, {from.data()}};
    v3_audio_bus_buffers out{2, 0, {to.data()}};
    v3_process_data data{V3_OFFLINE, V3_SAMPLE_32, input.frames, 1, 1, &in, &out, nullptr, &noOutputChanges};
    (*parts_->processor)->proc.process(parts_->processor, &data);
}

std::uint32_t Vst3Host::tailFrames() {
    return (*parts_->processor)->proc.get_tail_samples(parts_->processor);
}

std::uint32_t Vst3Host::latencyFrames() {
    return (*parts_->processor)->proc.get_latency_samples(parts_->processor);
}

std::vector<std::string> Vst3Host::parameters() {
    std::vector<std::string> list;
    const v3_edit_controller& methods = (*parts_->controller)->ctrl;
    for (int index = 0; index < methods.get_parameter_count(parts_->controller); ++index) {
        v3_param_info info{};
        methods.get_parameter_info(parts_->controller, index, &info);
        list.push_back(std::to_string(info.param_id) + " " + asciiOf(info.title) + " " + asciiOf(info.units));
    }
    return list;
}

double Vst3Host::valueAt(int id, double normalized) {
    return (*parts_->controller)->ctrl.normalised_parameter_to_plain(parts_->controller, id, normalized);
}

void Vst3Host::set(int id, double normalized) {
    (*parts_->controller)->ctrl.set_parameter_normalised(parts_->controller, id, normalized);
}

std::string Vst3Host::save() {
    Vst3Stream stream;
    (*parts_->component)->comp.get_state(parts_->component, stream.handle());
    return stream.bytes;
}

void Vst3Host::restore(const std::string& bytes) {
    Vst3Stream stream{.bytes = bytes};
    (*parts_->component)->comp.set_state(parts_->component, stream.handle());
}

} // namespace spectrail::test
