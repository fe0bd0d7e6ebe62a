#include "app/plugin/vst3/Vst3Controller.h"

#include "app/plugin/vst3/Vst3Parameters.h"
#include "app/plugin/vst3/Vst3Plugin.h"
#include "engine/base/Threads.h"

#include <cstddef>
#include <string>
#include <string_view>
#include <thread>
#include <utility>

namespace spectrail::plugin::vst3 {
namespace {

struct FollowerFunctions {
    v3_result (*add)(void* self, v3_edit_controller** follower, std::int32_t mode);
    v3_result (*remove)(void* self, v3_edit_controller** follower);
};

constexpr std::int32_t listedParameters = parameterCount + keyParameters.size();

v3_result assignController(void* /*self*/, std::int32_t bus, std::int16_t channel, std::int16_t controller,
                           v3_param_id* parameter) {
    const KeyParameter* key = findKeyParameter(channel + 1, controller);
    if (bus != 0 || key == nullptr)
        return V3_FALSE;
    *parameter = key->parameter;
    return V3_TRUE;
}

v3_result describe(void* self, std::int32_t index, v3_param_info* info) {
    if (index < 0 || index >= listedParameters)
        return V3_INVALID_ARG;
    return orElse<v3_result>(V3_NOMEM, [&] {
        *info = index < parameterCount ? infoOf(index, Vst3Controller::from(self).instance().macroLabels())
                                       : infoOf(keyParameters[index - parameterCount]);
        return V3_OK;
    });
}

v3_result writeText(void* /*self*/, v3_param_id parameter, double share, v3_str_128 text) {
    if (parameter >= parameterCount && findKeyParameter(parameter) == nullptr)
        return V3_INVALID_ARG;
    copyText(textOf(parameter, valueAt(parameter, share)), text);
    return V3_OK;
}

v3_result readText(void* /*self*/, v3_param_id parameter, std::int16_t* text, double* share) {
    constexpr std::int16_t minusSign = 0x2212;
    std::string ascii;
    for (; *text != 0; ++text)
        ascii += *text == minusSign ? '-' : (*text > 0 && *text < 128 ? static_cast<char>(*text) : '?');
    const std::optional<double> value = valueIn(parameter, ascii);
    if (!value)
        return V3_FALSE;
    *share = shareOf(parameter, *value);
    return V3_OK;
}

} // namespace

Vst3Controller::Vst3Controller(Vst3Plugin& plugin) : plugin_(plugin) {
    static constexpr v3_edit_controller_cpp functions{
        unknownOf<Vst3Controller>,
        {entry<&Vst3Controller::initialize>, entry<&Vst3Controller::terminate>},
        {.set_component_state = always<v3_result{V3_OK}>, // the component has the one state
         .set_state = always<v3_result{V3_OK}>,
         .get_state = always<v3_result{V3_OK}>,
         .get_parameter_count = always<listedParameters>,
         .get_parameter_info = describe,
         .get_parameter_string_for_value = writeText,
         .get_parameter_value_for_string = readText,
         .normalised_parameter_to_plain = [](void*, v3_param_id id, double share) { return valueAt(id, share); },
         .plain_parameter_to_normalised = [](void*, v3_param_id id, double value) { return shareOf(id, value); },
         .get_parameter_normalised = entry<&Vst3Controller::share>,
         .set_parameter_normalised = entry<&Vst3Controller::setShare>,
         .set_component_handler = entry<&Vst3Controller::setHandler>,
         .create_view = entry<&Vst3Controller::makeView>}};
    static constexpr Table<FollowerFunctions> followerFunctions{
        unknownOf<Vst3Controller>, {entry<&Vst3Controller::addFollower>, entry<&Vst3Controller::removeFollower>}};
    static constexpr Table<v3_midi_mapping> midiFunctions{unknownOf<Vst3Controller>, {assignController}};
    face_ = {&functions, this};
    followersFace_ = {&followerFunctions, this};
    midiFace_ = {&midiFunctions, this};
    for (std::size_t index = 0; index < keyParameters.size(); ++index)
        keyShares_[index] = keyParameters[index].controller.restingShare;
}

v3_result Vst3Controller::query(const v3_tuid id, void** object) {
    return plugin_.query(id, object);
}

std::uint32_t Vst3Controller::ref() {
    return plugin_.ref();
}

std::uint32_t Vst3Controller::unref() {
    return plugin_.unref();
}

v3_result Vst3Controller::initialize(v3_funknown** context) {
    context_ = ComPtr(context);
    windowThread_ = std::this_thread::get_id();
    return V3_OK;
}

v3_result Vst3Controller::terminate() {
    presetTimer_.reset();
    followers_.clear();
    handler_ = {};
    context_ = {};
    return V3_OK;
}

Instance& Vst3Controller::instance() {
    return plugin_.instance();
}

HostCalls Vst3Controller::hostCalls() {
    return {[this](int id, bool held) {
                handler_.call(held ? &v3_component_handler::begin_edit : &v3_component_handler::end_edit,
                              parameterOf(id));
            },
            [this](int id, double value) {
                handler_.call(&v3_component_handler::perform_edit, parameterOf(id), shareOf(parameterOf(id), value));
            },
            [this] { markEdited(); }};
}

void Vst3Controller::notifyOfPreset() {
    const int loads = plugin_.programs().loads();
    MacroLabels labels = orElse(MacroLabels(), [&] { return instance().macroLabels(); });
    const std::int32_t changes = (loads != notifiedLoads_ ? V3_RESTART_PARAM_VALUES_CHANGED : 0) |
                                 (labels != notifiedLabels_ ? V3_RESTART_PARAM_TITLES_CHANGED : 0);
    notifiedLoads_ = loads;
    notifiedLabels_ = std::move(labels);
    if (changes != 0)
        handler_.call(&v3_component_handler::restart_component, changes);
}

double Vst3Controller::share(v3_param_id parameter) {
    if (const KeyParameter* key = findKeyParameter(parameter))
        return keyShares_[key - keyParameters.data()];
    const std::optional<int> id = idOf(parameter);
    return shareOf(parameter, id ? instance().values().announced(*id) : instance().program());
}

v3_result Vst3Controller::setShare(v3_param_id parameter, double share) {
    if (const std::optional<int> id = idOf(parameter)) {
        instance().values().announce(*id, valueAt(parameter, share));
        return V3_OK;
    }
    if (const KeyParameter* key = findKeyParameter(parameter)) {
        keyShares_[key - keyParameters.data()] = share;
        return V3_OK;
    }
    if (parameter != programId)
        return V3_INVALID_ARG;
    // An audio thread is not real-time in a bounce, or where the user lacks the right.
    if (std::this_thread::get_id() != windowThread_ || realTimePriority() > 0) {
        plugin_.programs().noteCallFromOtherThread();
        return V3_OK;
    }
    return orElse<v3_result>(V3_NOMEM, [&] {
        plugin_.programs().setByController(instance(), share);
        updateFollowers();
        return V3_OK;
    });
}

v3_result Vst3Controller::setHandler(v3_component_handler** handler) {
    handler_ = ComPtr(handler);
    return orElse<v3_result>(V3_NOMEM, [&] {
        notifiedLabels_ = instance().macroLabels();
        if (constexpr int periodMs = 100; handler != nullptr && !presetTimer_)
            presetTimer_.emplace(runLoop(), periodMs, [this] { notifyOfPreset(); });
        return V3_OK;
    });
}

v3_plugin_view** Vst3Controller::makeView(const char* name) {
    if (name == nullptr || std::string_view(name) != "editor")
        return nullptr;
    return orElse<v3_plugin_view**>(nullptr, [&] { return makeVst3View(*this); });
}

v3_result Vst3Controller::addFollower(v3_edit_controller** follower, std::int32_t /*mode*/) {
    if (follower == nullptr || static_cast<const void*>(*follower) != face_.functions)
        return V3_INVALID_ARG;
    followers_.emplace_back(follower);
    return V3_OK;
}

v3_result Vst3Controller::removeFollower(v3_edit_controller** follower) {
    return std::erase_if(followers_, [&](const auto& held) { return held.get() == follower; }) > 0 ? V3_OK : V3_FALSE;
}

void Vst3Controller::updateFollowers() {
    for (const ComPtr<v3_edit_controller>& follower : followers_)
        from(follower.get()).instance().follow(instance().lead());
}

void Vst3Controller::markEdited() {
    updateFollowers();
    ComPtr<v3_component_handler2>(handler_.get(), v3_component_handler2_iid).call(&v3_component_handler2::set_dirty, 1);
}

} // namespace spectrail::plugin::vst3
