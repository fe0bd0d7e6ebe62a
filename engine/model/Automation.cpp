#include "engine/model/Automation.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace spectrail {
namespace {

Automation::Point parsePoint(const Parameter& moved, std::string_view text) {
    const std::string key(moved.key);
    const std::size_t colon = text.rfind(':'); // the time may be one such as 1:30
    if (colon == std::string_view::npos)
        throw Error("The curve of " + key + " has the point \"" + std::string(text) +
                    "\", which is not SECONDS:VALUE. Commas part the points, so write decimals with a point.");
    const std::string timeKey = "A time in the curve of " + key;
    const Parameter time{.key = timeKey, .min = 0, .max = Automation::latestSeconds, .unit = "s"};
    return {parseValue(time, text.substr(0, colon)), parseValue(moved, text.substr(colon + 1))};
}

int indexOfVoice(const Preset& preset, VoiceId voice) {
    return static_cast<int>(std::ranges::find(preset.voices, voice, &Voice::id) - preset.voices.begin());
}

} // namespace

bool Automation::steps() const {
    return parameterOf(control).kind == Parameter::Kind::Choice;
}

double Automation::valueAt(double seconds) const {
    const auto next = std::ranges::upper_bound(points, seconds, {}, &Point::seconds);
    if (next == points.begin())
        return next->value;
    const Point& last = *(next - 1);
    if (next == points.end() || steps())
        return last.value;
    const double value = std::lerp(last.value, next->value, (seconds - last.seconds) / (next->seconds - last.seconds));
    return parameterOf(control).kind == Parameter::Kind::Whole ? std::round(value) : value;
}

Automation parseAutomation(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
        throw Error("\"" + std::string(text) + "\" is not KEY=SECONDS:VALUE,... An example is pitch=2:0,4:12.");
    const Parameter& moved = parameter(text.substr(0, equals));
    Automation automation{controlOf(moved)};
    for (std::size_t at = equals + 1; at <= text.size();) {
        const std::size_t end = std::min(text.find(',', at), text.size());
        const Automation::Point point = parsePoint(moved, text.substr(at, end - at));
        if (!automation.points.empty() && point.seconds < automation.points.back().seconds)
            throw Error("The curve of " + std::string(moved.key) + " goes back in time at " +
                        formatExact(point.seconds) + " s. Put its points in order.");
        automation.points.push_back(point);
        at = end + 1;
    }
    return automation;
}

Automation parseAutomation(std::string_view text, const Preset& preset) {
    const std::size_t slash = text.substr(0, text.find('=')).find('/');
    if (slash == std::string_view::npos)
        return parseAutomation(text);
    Automation automation = parseAutomation(text.substr(slash + 1));
    const std::string key(parameterOf(automation.control).key);
    if (isOfPreset(automation.control))
        throw Error(key + " belongs to the whole preset, so its curve takes no voice.");
    const std::string numberKey = "The voice of the curve of " + key;
    const Parameter number{
        .key = numberKey, .kind = Parameter::Kind::Whole, .min = 1, .max = static_cast<double>(preset.voices.size())};
    automation.voice = preset.voices[static_cast<std::size_t>(parseValue(number, text.substr(0, slash))) - 1].id;
    return automation;
}

std::string automationText(const Automation& automation) {
    const Parameter& moved = parameterOf(automation.control);
    std::string points;
    for (const Automation::Point& point : automation.points)
        points += (points.empty() ? "" : ",") + formatExact(point.seconds) + ":" + exactText(moved, point.value);
    return std::string(moved.key) + "=" + points;
}

std::string automationText(const Automation& automation, const Preset& preset) {
    const bool ofOneVoice = automation.voice != Automation::everyVoice;
    return (ofOneVoice ? std::to_string(indexOfVoice(preset, automation.voice) + 1) + "/" : "") +
           automationText(automation);
}

const Automation* curveFor(std::span<const Automation> curves, Control control, VoiceId voice) {
    const Automation* found = nullptr;
    for (const Automation& curve : curves) {
        if (curve.control == control && curve.voice == voice)
            return &curve;
        if (curve.control == control && curve.voice == Automation::everyVoice)
            found = &curve;
    }
    return found;
}

Preset withCurveValues(const Preset& set, std::span<const Automation> curves, double seconds) {
    Preset preset = set;
    for (const Automation& curve : curves)
        if (curve.voice == Automation::everyVoice && !curve.points.empty()) {
            const double value = curve.valueAt(seconds);
            for (int voice = 0; voice < std::ssize(preset.voices); ++voice)
                setValue(parameterOf(curve.control), preset, voice, value);
        }
    const auto indices = voiceIndices(preset);
    for (const Automation& curve : curves)
        if (const auto found = indices.find(curve.voice); found != indices.end()) {
            const int voice = found->second;
            const Parameter& moved = parameterOf(curve.control);
            setValue(moved, preset, voice, curve.points.empty() ? valueOf(moved, set, voice) : curve.valueAt(seconds));
        }
    return preset;
}

std::set<VoiceId> voicesHeldByCurves(const Preset& set, std::span<const Automation> curves) {
    std::set<VoiceId> ids;
    if (std::ranges::none_of(curves, &Automation::steps))
        return ids;
    const Preset atStart = withCurveValues(set, curves, 0);
    for (std::size_t index = 0; index < set.voices.size(); ++index)
        if (const Voice& voice = set.voices[index]; !voice.holds() && !atStart.voices[index].holds() &&
                                                    (curveFor(curves, Control::Freeze, voice.id) != nullptr ||
                                                     curveFor(curves, Control::Gate, voice.id) != nullptr))
            ids.insert(voice.id);
    return ids;
}

void copyCurves(std::vector<Automation>& curves, VoiceId original, VoiceId copy) {
    for (std::size_t index = 0, count = curves.size(); index < count; ++index)
        if (curves[index].voice == original)
            curves.push_back({curves[index].control, curves[index].points, copy});
}

bool lacksVoice(const Automation& curve, const Preset& preset) {
    return curve.voice != Automation::everyVoice && indexOfVoice(preset, curve.voice) == std::ssize(preset.voices);
}

} // namespace spectrail
