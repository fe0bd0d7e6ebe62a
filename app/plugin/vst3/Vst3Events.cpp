#include "app/plugin/vst3/Vst3Events.h"

#include "app/plugin/vst3/Vst3Parameters.h"

#include <algorithm>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace spectrail::plugin::vst3 {
namespace {

constexpr int noMore = INT_MAX;

/// The automation of one parameter in one block, as straight lines between its points.
struct Lines {
    /// Moves on to the line that leads to the next point.
    void advance(int frames) {
        std::int32_t frame = 0;
        if (queue == nullptr || point >= v3_cpp_obj(queue)->get_point_count(queue) ||
            v3_cpp_obj(queue)->get_point(queue, point++, &frame, &share) != V3_OK) {
            start = noMore;
            return;
        }
        frame = std::clamp(frame, std::max(end.value_or(0), 0), std::max(frames, 0));
        repeats = frame == start ? repeats + 1 : 0;
        start = steps ? frame : end.value_or(frame >= frames - 1 ? frame - frames : frame);
        end = frame;
    }

    v3_param_value_queue** queue = nullptr;
    bool steps = false;
    int point = 0;
    int start = noMore;
    std::optional<int> end;
    double share = 0;
    const KeyParameter* key = nullptr;
    int repeats = 0; ///< how many of its points came before this one at the same frame
};

struct Notes {
    void advance() {
        frame = noMore;
        for (v3_event event{}; list != nullptr && frame == noMore && index < v3_cpp_obj(list)->get_event_count(list);
             ++index)
            if (v3_cpp_obj(list)->get_event(list, static_cast<std::int32_t>(index), &event) == V3_OK &&
                (event.type == V3_EVENT_NOTE_ON || event.type == V3_EVENT_NOTE_OFF)) {
                frame = std::min(event.sample_offset, noMore - 1);
                key = event.type == V3_EVENT_NOTE_ON ? keyOf(event.note_on, event.note_on.velocity)
                                                     : keyOf(event.note_off, 0);
                tuningCents = event.type == V3_EVENT_NOTE_ON ? event.note_on.tuning : 0;
            }
    }

    static Event keyOf(const auto& note, float velocity) {
        return keyEvent(note.pitch, velocity, std::clamp<int>(note.channel + 1, 1, keyChannels));
    }

    void play(HostBlock& block) const {
        if (key.value < 0 || key.value > INT8_MAX)
            return;
        block.playEvent(frame, key);
        if (tuningCents != 0)
            block.playEvent(frame, {.control = Control::Tuning,
                                    .value = tuningCents / 100.0,
                                    .channel = key.channel,
                                    .number = static_cast<std::int8_t>(key.value)});
    }

    v3_event_list** list;
    std::uint32_t index = 0;
    int frame = noMore;
    Event key = {};
    float tuningCents = 0;
};

template <class Action>
void forEachQueue(const v3_process_data& data, const Action& action) {
    v3_param_changes** changes = data.input_params;
    for (int index = 0; changes != nullptr && index < v3_cpp_obj(changes)->get_param_count(changes); ++index)
        if (v3_param_value_queue** queue = v3_cpp_obj(changes)->get_param_data(changes, index))
            action(v3_cpp_obj(queue)->get_param_id(queue), Lines{queue});
}

Transport transportOf(const v3_process_context& context) {
    constexpr std::uint32_t rolls = V3_PROCESS_CTX_PLAYING | V3_PROCESS_CTX_PROJECT_TIME_VALID;
    Transport transport{.rolls = (context.state & V3_PROCESS_CTX_PLAYING) != 0,
                        .restsAt = static_cast<double>(context.project_time_in_samples)};
    if ((context.state & V3_PROCESS_CTX_TEMPO_VALID) != 0)
        transport.tempoBpm = context.bpm;
    if ((context.state & rolls) == rolls)
        transport.beat = context.project_time_quarters;
    if (context.sample_rate > 0)
        transport.seconds = transport.restsAt / context.sample_rate;
    return transport;
}

} // namespace

std::optional<double> programIn(const v3_process_data& data) {
    std::optional<double> share;
    forEachQueue(data, [&](v3_param_id parameter, Lines lines) {
        if (parameter == programId)
            for (lines.advance(data.nframes); lines.start != noMore; lines.advance(data.nframes))
                share = lines.share;
    });
    return share;
}

void Vst3Events::play(const v3_process_data& data, HostBlock& block) {
    if (data.ctx != nullptr)
        block.follow(0, transportOf(*data.ctx));

    std::array<Lines, hostParameterCount + keyParameters.size()> lines;
    std::size_t used = hostParameterCount; // those come by id, and then the keys' in the host's order
    forEachQueue(data, [&](v3_param_id parameter, const Lines& found) {
        if (const std::optional<int> id = idOf(parameter)) {
            lines[*id] = {.queue = found.queue, .steps = isSwitch(*id), .end = lastFrames_[*id]};
            lines[*id].advance(data.nframes);
        } else if (const KeyParameter* key = findKeyParameter(parameter); key != nullptr && used < lines.size()) {
            lines[used] = {.queue = found.queue, .steps = true, .key = key};
            lines[used++].advance(data.nframes);
        }
    });

    Notes notes{data.input_events};
    notes.advance();
    lastFrames_ = {};
    while (true) {
        // Controllers at one frame are interleaved, so that a registered parameter is set before it is deselected.
        Lines& first = *std::ranges::min_element(lines.begin(), lines.begin() + used, {}, [](const Lines& each) {
            return std::pair(each.start, each.key != nullptr ? each.repeats : 0);
        });
        if (first.start == noMore && notes.frame == noMore)
            return;
        if (notes.frame < first.start) {
            notes.play(block);
            notes.advance();
            continue;
        }
        if (first.key != nullptr) {
            block.playEvent(first.start, eventOf(*first.key, first.share));
            first.advance(data.nframes);
            continue;
        }
        const auto id = static_cast<int>(&first - lines.data());
        block.automate(id, valueAt(parameterOf(id), first.share), first.start, *first.end);
        if (data.nframes > 0 && *first.end >= data.nframes - 1)
            lastFrames_[id] = *first.end - data.nframes;
        first.advance(data.nframes);
    }
}

} // namespace spectrail::plugin::vst3
