#pragma once

// What a VST3 host hands to a plug-in.

#include "tests/app/plugin/hosts/Song.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <travesty/audio_processor.h>
#include <travesty/edit_controller.h>
#include <travesty/view.h>

namespace spectrail::test {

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
        return *count > 0 ? V3_OK : static_cast<Vst3Stream*>(self)->resultAtEnd;
    }

    static v3_result write(void* self, void* buffer, std::int32_t offered, std::int32_t* count) {
        *count = std::min(offered, 1000); // a host may take less than all
        static_cast<Vst3Stream*>(self)->bytes.append(static_cast<char*>(buffer), *count);
        return V3_OK;
    }

    static constexpr Table functions{{}, {read, write}};
    const Table* table = &functions;
    std::string bytes;
    v3_result resultAtEnd = V3_OK;
};

/// An interface of the host's. It outlives the plug-in, so it counts no references.
template <class Self, class Methods>
struct Vst3Object {
    struct Table : v3_funknown {
        Methods methods;
    };

    explicit Vst3Object(const Methods& methods) {
        const auto count = [](void*) { return 1U; };
        const auto query = [](void* self, const v3_tuid id, void** object) -> v3_result {
            *object = std::is_same_v<Methods, v3_run_loop> && v3_tuid_match(id, v3_run_loop_iid) ? self : nullptr;
            return *object != nullptr ? V3_OK : V3_NO_INTERFACE;
        };
        static const Table shared{{query, count, count}, methods};
        table = &shared;
    }

    static Self& of(void* self) { return static_cast<Self&>(*static_cast<Vst3Object*>(self)); }
    Methods** handle() { return reinterpret_cast<Methods**>(this); }

    const Table* table;
};

struct Vst3Queue : Vst3Object<Vst3Queue, v3_param_value_queue> {
    Vst3Queue(v3_param_id parameter, std::vector<Song::Point> given)
        : Vst3Object({[](void* self) { return of(self).id; },
                      [](void* self) { return static_cast<std::int32_t>(of(self).points.size()); },
                      [](void* self, std::int32_t index, std::int32_t* frame, double* value) -> v3_result {
                          *frame = of(self).points.at(index).frame;
                          *value = of(self).points.at(index).value;
                          return V3_OK;
                      },
                      [](void* self, std::int32_t frame, double value, std::int32_t*) -> v3_result {
                          of(self).points.push_back({frame, value});
                          return V3_OK;
                      }}),
          id(parameter), points(std::move(given)) {}

    v3_param_id id;
    std::vector<Song::Point> points;
};

struct Vst3Changes : Vst3Object<Vst3Changes, v3_param_changes> {
    Vst3Changes()
        : Vst3Object({[](void* self) { return static_cast<std::int32_t>(of(self).queues.size()); },
                      [](void* self, std::int32_t index) { return of(self).queues.at(index).handle(); },
                      [](void* self, auto* id, std::int32_t*) {
                          return of(self).queues.emplace_back(*id, std::vector<Song::Point>{}).handle();
                      }}) {}

    std::vector<Vst3Queue> queues;
};

struct Vst3Notes : Vst3Object<Vst3Notes, v3_event_list> {
    Vst3Notes()
        : Vst3Object({[](void* self) { return static_cast<std::uint32_t>(of(self).notes.size()); },
                      [](void* self, std::int32_t index, v3_event* event) -> v3_result {
                          *event = of(self).notes.at(index);
                          return V3_OK;
                      }}) {}

    /// A negative number ends that note. The channel counts from 0.
    void add(int frame, int number, std::int16_t channel = 0) {
        v3_event& event = notes.emplace_back(v3_event{.sample_offset = frame, .type = V3_EVENT_NOTE_ON});
        event.note_on = {.channel = channel, .pitch = static_cast<std::int16_t>(number), .velocity = 1};
        if (number < 0) {
            event.type = V3_EVENT_NOTE_OFF;
            event.note_off = {.channel = channel, .pitch = static_cast<std::int16_t>(-number)};
        }
    }

    std::vector<v3_event> notes;
};

struct Vst3Handler : Vst3Object<Vst3Handler, v3_component_handler> {
    Vst3Handler()
        : Vst3Object({.restart_component = [](void* self, std::int32_t) -> v3_result {
              ++of(self).restarts;
              return V3_OK;
          }}) {}

    int restarts = 0;
};

struct Vst3Window : Vst3Object<Vst3Window, v3_plugin_frame> {
    Vst3Window()
        : Vst3Object({[](void* self, v3_plugin_view** view, v3_view_rect* wanted) -> v3_result {
              of(self).area = *wanted;
              return v3_cpp_obj(view)->on_size(view, wanted);
          }}) {}

    v3_view_rect area{};
};

struct Vst3Loop : Vst3Object<Vst3Loop, v3_run_loop> {
    Vst3Loop()
        : Vst3Object({.register_timer = [](void* self, v3_timer_handler** timer, std::uint64_t) -> v3_result {
                          of(self).timers.push_back(timer);
                          return V3_OK;
                      },
                      .unregister_timer = [](void* self, v3_timer_handler** timer) -> v3_result {
                          std::erase(of(self).timers, timer);
                          return V3_OK;
                      }}) {}

    std::vector<v3_timer_handler**> timers;
};

} // namespace spectrail::test
