#include "engine/schedule/Handover.h"

#include <cassert>

namespace spectrail {
namespace {

Subgroup* withInput(std::vector<Subgroup>& subgroups, const InputRing* input) {
    const auto found = std::ranges::find(subgroups, input, &Subgroup::input);
    return found == subgroups.end() ? nullptr : &*found;
}

StateMap mapState(const Subgroup& from, const Subgroup& to) {
    StateMap map;
    for (int output = 0; output < to.shape().outputs(); ++output) {
        const auto found = std::ranges::find(from.tracks(), to.tracks()[output]);
        const bool isVoice = output < to.shape().voices;
        const auto index = static_cast<int>(found - from.tracks().begin()) - (isVoice ? 0 : from.shape().voices);
        (isVoice ? map.voices : map.sums).push_back(found == from.tracks().end() ? -1 : index);
    }
    return map;
}

void copyState(const Subgroup& from, const Subgroup& to, const StateMap& map) {
    GroupState before(from.shape());
    from.processor->save(before);
    const GroupShape& shape = to.shape();
    GroupState after;
    after.history = std::move(before.history);
    for (const int voice : map.voices)
        after.voices.push_back(voice < 0 ? GroupState::VoiceState{StereoBuffer(shape.bins()), StereoBuffer(shape.hop)}
                                         : std::move(before.voices[voice]));
    for (const int sum : map.sums)
        after.sumOverlaps.push_back(sum < 0 ? StereoBuffer(shape.hop) : std::move(before.sumOverlaps[sum]));
    to.processor->restore(after);
}

} // namespace

void keepProcessors(std::vector<Subgroup>& former, std::vector<Subgroup>& next) {
    for (Subgroup& subgroup : next)
        if (Subgroup* same = withInput(former, subgroup.input()); same != nullptr && !subgroup.processor) {
            assert(same->tracks() == subgroup.tracks());
            subgroup.processor = std::move(same->processor);
        }
}

void handOver(std::vector<Subgroup>& former, std::vector<Subgroup>& next) {
    // New inputs first, while the processor that their voice comes from is still whole.
    for (const Subgroup& subgroup : next)
        if (!former.empty() && withInput(former, subgroup.input()) == nullptr) {
            const Subgroup* shared = withInput(former, nullptr);
            const Subgroup& source = shared != nullptr ? *shared : former.front();
            copyState(source, subgroup, mapState(source, subgroup));
        }
    for (const Subgroup& subgroup : next)
        if (const Subgroup* same = withInput(former, subgroup.input()); same != nullptr && subgroup.processor)
            if (const StateMap map = mapState(*same, subgroup); !subgroup.processor->takeOver(*same->processor, map))
                copyState(*same, subgroup, map);
    keepProcessors(former, next);
}

} // namespace spectrail
