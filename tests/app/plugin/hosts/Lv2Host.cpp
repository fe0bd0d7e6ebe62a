#include "tests/app/plugin/hosts/Lv2Host.h"

#include "app/plugin/PluginState.h"
#include "engine/base/Error.h"

#include <array>
#include <map>
#include <utility>

#include <dlfcn.h>
#include <lv2/atom-forge.h>
#include <lv2/buf-size.h>
#include <lv2/data-access.h>
#include <lv2/instance-access.h>
#include <lv2/midi.h>
#include <lv2/options.h>
#include <lv2/parameters.h>
#include <lv2/state.h>
#include <lv2/time.h>
#include <lv2/ui.h>
#include <lv2/worker.h>

namespace spectrail::test {
namespace {

enum Lv2Port : std::uint32_t { InLeft, InRight, OutLeft, OutRight, EventsIn, EventsOut, FirstControl };

} // namespace

struct Lv2Host::Parts {
    LV2_URID urid(const char* uri) { return urids.try_emplace(uri, urids.size() + 1).first->second; }

    void clearEvents() {
        lv2_atom_forge_set_buffer(&forge, eventsIn.data(), eventsIn.size());
        lv2_atom_forge_sequence_head(&forge, &sequence, 0);
    }

    const LV2_State_Interface& state() const {
        return *static_cast<const LV2_State_Interface*>(descriptor->extension_data(LV2_STATE__interface));
    }

    std::map<std::string, LV2_URID> urids;
    LV2_URID_Map map{this, [](void* self, const char* uri) { return static_cast<Parts*>(self)->urid(uri); }};
    LV2_Worker_Schedule worker{nullptr, [](void*, std::uint32_t, const void*) { return LV2_WORKER_SUCCESS; }};
    std::int32_t longestBlock = 65'536;
    float sampleRate = 0;
    std::array<LV2_Options_Option, 3> options{
        {{LV2_OPTIONS_INSTANCE, 0, urid(LV2_BUF_SIZE__maxBlockLength), 4, urid(LV2_ATOM__Int), &longestBlock},
         {LV2_OPTIONS_INSTANCE, 0, urid(LV2_PARAMETERS__sampleRate), 4, urid(LV2_ATOM__Float), &sampleRate}}};
    LV2_Feature mapFeature{LV2_URID__map, &map};
    LV2_Feature workerFeature{LV2_WORKER__schedule, &worker};
    LV2_Feature optionsFeature{LV2_OPTIONS__options, options.data()};

    void* library = nullptr;
    const LV2_Descriptor* descriptor = nullptr;
    LV2_Handle plugin = nullptr;
    bool active = false;
    const LV2UI_Descriptor* editorDescriptor = nullptr;
    LV2UI_Handle editor = nullptr;

    std::array<float, plugin::hostParameterCount> controls{-6, 0, 1, 0, 0, 0, 0, 1};
    alignas(8) std::array<std::uint8_t, 4096> eventsIn{};
    LV2_Atom_Sequence eventsOut{};
    LV2_Atom_Forge forge{};
    LV2_Atom_Forge_Frame sequence{};
    std::string stateBytes;
};

Lv2Host::Lv2Host(double sampleRate, const char* binary, bool active) : parts_(std::make_unique<Parts>()) {
    Parts& p = *parts_;
    p.sampleRate = static_cast<float>(sampleRate);
    p.library = dlopen(binary, RTLD_NOW);
    if (p.library == nullptr)
        throw Error(dlerror());
    p.descriptor = reinterpret_cast<LV2_Descriptor_Function>(dlsym(p.library, "lv2_descriptor"))(0);
    const std::array<const LV2_Feature*, 4> features{&p.mapFeature, &p.workerFeature, &p.optionsFeature};
    p.plugin = p.descriptor->instantiate(p.descriptor, sampleRate, "", features.data());
    lv2_atom_forge_init(&p.forge, &p.map);
    p.clearEvents();
    p.descriptor->connect_port(p.plugin, EventsIn, p.eventsIn.data());
    p.descriptor->connect_port(p.plugin, EventsOut, &p.eventsOut);
    for (std::uint32_t id = 0; id < p.controls.size(); ++id)
        p.descriptor->connect_port(p.plugin, FirstControl + id, &p.controls[id]);
    if (active)
        reactivate();
}

Lv2Host::~Lv2Host() {
    closeEditor();
    if (parts_->active)
        parts_->descriptor->deactivate(parts_->plugin);
    parts_->descriptor->cleanup(parts_->plugin);
    dlclose(parts_->library);
}

void Lv2Host::reactivate() {
    if (parts_->active)
        parts_->descriptor->deactivate(parts_->plugin);
    parts_->descriptor->activate(parts_->plugin);
    parts_->active = true;
}

void Lv2Host::set(int id, float value) {
    parts_->controls.at(id) = id == plugin::Bypass ? 1 - value : value; // LV2's port says "enabled"
}

void Lv2Host::process(ConstStereoView input, StereoView output) {
    Parts& p = *parts_;
    p.descriptor->connect_port(p.plugin, InLeft, const_cast<float*>(input.left));
    p.descriptor->connect_port(p.plugin, InRight, const_cast<float*>(input.right));
    p.descriptor->connect_port(p.plugin, OutLeft, output.left);
    p.descriptor->connect_port(p.plugin, OutRight, output.right);
    p.eventsOut.atom.size = sizeof p.eventsOut.body;
    p.descriptor->run(p.plugin, input.frames);
    p.clearEvents();
}

void Lv2Host::sendNote(int frame, int number) {
    const std::array<std::uint8_t, 3> noteOn{0x90, static_cast<std::uint8_t>(number), 100};
    lv2_atom_forge_frame_time(&parts_->forge, frame);
    lv2_atom_forge_atom(&parts_->forge, noteOn.size(), parts_->urid(LV2_MIDI__MidiEvent));
    lv2_atom_forge_write(&parts_->forge, noteOn.data(), noteOn.size());
}

void Lv2Host::sendTransport(float tempoBpm, std::int64_t bar, float beatInBar) {
    Parts& p = *parts_;
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_frame_time(&p.forge, 0);
    lv2_atom_forge_object(&p.forge, &object, 0, p.urid(LV2_TIME__Position));
    lv2_atom_forge_key(&p.forge, p.urid(LV2_TIME__bar));
    lv2_atom_forge_long(&p.forge, bar);
    for (const auto& [key, value] : {std::pair{LV2_TIME__beatsPerMinute, tempoBpm},
                                     {LV2_TIME__barBeat, beatInBar},
                                     {LV2_TIME__beatsPerBar, 4},
                                     {LV2_TIME__beatUnit, 4},
                                     {LV2_TIME__speed, 1}}) {
        lv2_atom_forge_key(&p.forge, p.urid(key));
        lv2_atom_forge_float(&p.forge, value);
    }
    lv2_atom_forge_pop(&p.forge, &object);
}

std::string Lv2Host::save() {
    const auto store = [](void* self, std::uint32_t, const void* value, std::size_t, std::uint32_t, std::uint32_t) {
        static_cast<Parts*>(self)->stateBytes = static_cast<const char*>(value);
        return LV2_STATE_SUCCESS;
    };
    parts_->state().save(parts_->plugin, store, parts_.get(), 0, nullptr);
    return parts_->stateBytes;
}

void Lv2Host::restore(const std::string& bytes) {
    const auto retrieve = [](void* self, std::uint32_t key, std::size_t* size, std::uint32_t* type,
                             std::uint32_t*) -> const void* {
        Parts& p = *static_cast<Parts*>(self);
        *size = p.stateBytes.size() + 1;
        *type = p.urid(LV2_ATOM__String);
        return key == p.urid("urn:distrho:state") ? p.stateBytes.c_str() : nullptr;
    };
    parts_->stateBytes = bytes;
    parts_->state().restore(parts_->plugin, retrieve, parts_.get(), 0, nullptr);
    try {
        const plugin::PluginState state = plugin::decodeState(bytes);
        for (int id = 0; const double value : state.values)
            set(id++, static_cast<float>(value));
    } catch (const Error&) {
        // Damaged on purpose, so the ports stay.
    }
}

std::uint32_t Lv2Host::openEditor() {
    Parts& p = *parts_;
    p.editorDescriptor = reinterpret_cast<LV2UI_DescriptorFunction>(dlsym(p.library, "lv2ui_descriptor"))(0);
    LV2_Extension_Data_Feature data{p.descriptor->extension_data};
    const LV2_Feature dataFeature{LV2_DATA_ACCESS_URI, &data};
    const LV2_Feature instanceFeature{LV2_INSTANCE_ACCESS_URI, p.plugin};
    const std::array<const LV2_Feature*, 5> features{&p.mapFeature, &p.optionsFeature, &dataFeature, &instanceFeature};
    const auto write = [](void*, std::uint32_t, std::uint32_t, std::uint32_t, const void*) {};
    LV2UI_Widget window = nullptr;
    p.editor = p.editorDescriptor->instantiate(p.editorDescriptor, "urn:spectrail:reverb", "", write, nullptr, &window,
                                               features.data());
    static_cast<const LV2UI_Show_Interface*>(p.editorDescriptor->extension_data(LV2_UI__showInterface))->show(p.editor);
    return reinterpret_cast<std::uintptr_t>(window);
}

void Lv2Host::idleEditor() {
    static_cast<const LV2UI_Idle_Interface*>(parts_->editorDescriptor->extension_data(LV2_UI__idleInterface))
        ->idle(parts_->editor);
}

void Lv2Host::closeEditor() {
    if (parts_->editor != nullptr)
        parts_->editorDescriptor->cleanup(parts_->editor);
    parts_->editor = nullptr;
}

} // namespace spectrail::test
