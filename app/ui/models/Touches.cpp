#include "app/ui/models/Touches.h"

#include "engine/model/Parameter.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace spectrail::ui {

std::vector<Touch> touchesBetween(const Preset& before, const Preset& after) {
    std::vector<Touch> touches;
    for (const Parameter& entry : parameters()) {
        const bool ofPreset = entry.belongsToPreset();
        for (int voice = 0; entry.control && voice < (ofPreset ? 1 : std::ssize(before.voices)); ++voice)
            if (const double from = valueOf(entry, before, voice), to = valueOf(entry, after, voice); from != to)
                touches.push_back(
                    {*entry.control, ofPreset ? Automation::everyVoice : before.voices[voice].id, from, to});
    }
    return touches;
}

Preset withTouches(Preset preset, std::span<const Touch> touches) {
    const auto indices = voiceIndices(preset);
    for (const Touch& touch : touches)
        if (touch.voice == Automation::everyVoice) {
            for (int voice = 0; voice < std::ssize(preset.voices); ++voice)
                setValue(parameterOf(touch.control), preset, voice, touch.to);
        } else if (const auto found = indices.find(touch.voice); found != indices.end()) {
            setValue(parameterOf(touch.control), preset, found->second, touch.to);
        }
    return preset;
}

SharedSequence withoutTouchedLanes(const SharedSequence& sequence, std::span<const Touch> touches) {
    if (touches.empty())
        return sequence;
    Sequence rest = *sequence;
    for (const Touch& touch : touches) {
        const Automation blank{touch.control, {}, touch.voice};
        std::erase_if(rest.curves, [&](const Automation& curve) { return curve.hasTargetOf(blank); });
        rest.curves.push_back(blank);
    }
    return SharedSequence(std::move(rest));
}

} // namespace spectrail::ui
