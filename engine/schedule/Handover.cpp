// How a group's processors and their state pass from one update to the next.

#include "engine/schedule/Subgroup.h"

#include "engine/base/Assert.h"
#include "engine/tail/StateTransfer.h"

#include <algorithm>
#include <utility>
#include <vector>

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

} // namespace

void reuseProcessors(std::vector<Subgroup>& former, std::vector<Subgroup>& next) {
    for (Subgroup& subgroup : next)
        if (Subgroup* same = withInput(former, subgroup.input()); same != nullptr && !subgroup.processor) {
            SPECTRAIL_ASSERT(same->tracks() == subgroup.tracks());
            subgroup.processor = std::move(same->processor);
        }
}

void handOver(std::vector<Subgroup>& former, std::vector<Subgroup>& next) {
    // New inputs first, while the processor that their voice comes from is still whole.
    for (const Subgroup& subgroup : next)
        if (!former.empty() && withInput(former, subgroup.input()) == nullptr) {
            const Subgroup* shared = withInput(former, nullptr);
            const Subgroup& source = shared != nullptr ? *shared : former.front();
            copyState(*source.processor, *subgroup.processor, mapState(source, subgroup));
        }
    for (const Subgroup& subgroup : next)
        if (const Subgroup* same = withInput(former, subgroup.input()); same != nullptr && subgroup.processor)
            transferState(*same->processor, *subgroup.processor, mapState(*same, subgroup));
    reuseProcessors(former, next);
}

} // namespace spectrail
