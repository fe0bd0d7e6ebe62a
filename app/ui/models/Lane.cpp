#include "app/ui/models/Lane.h"

#include "app/midi/MidiMessage.h"
#include "app/midi/NoteSpans.h"
#include "app/ui/models/Notices.h"
#include "engine/model/ParameterText.h"

#include <QRegularExpressionMatch>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace spectrail::ui {
namespace {

constexpr double highestKey = 127;

} // namespace

const Automation* Lane::curveIn(std::span<const Automation> curves) const {
    const Automation* curve = control ? curveFor(curves, *control, voice) : nullptr;
    return curve != nullptr && curve->voice == voice ? curve : nullptr;
}

std::vector<LaneItem> Lane::itemsIn(const Sequence& sequence) const {
    std::vector<LaneItem> items;
    if (!control) {
        for (const NoteSpan& note : spansOf(sequence.notes))
            items.push_back({note.startSeconds, static_cast<double>(note.key), note.endSeconds - note.startSeconds,
                             note.velocity, note.channel});
    } else if (const Automation* curve = curveIn(sequence.curves)) {
        items.reserve(curve->points.size());
        for (const Automation::Point& point : curve->points)
            items.push_back({point.seconds, point.value});
    }
    return items;
}

void Lane::setItems(Sequence& sequence, std::span<const LaneItem> items) const {
    if (!control) {
        std::vector<NoteSpan> notes;
        for (const LaneItem& item : items)
            notes.push_back({item.seconds, item.seconds + item.lengthSeconds, static_cast<int>(item.value),
                             item.velocity, item.channel});
        sequence.notes = notes.empty() ? std::vector<TimedEvent>() : withSpans(std::move(sequence.notes), notes);
        return;
    }
    Automation curve{*control, {}, voice};
    curve.points.reserve(items.size());
    for (const LaneItem& item : items)
        curve.points.push_back({item.seconds, item.value});
    const auto former =
        std::ranges::find_if(sequence.curves, [&](const Automation& each) { return each.hasTargetOf(curve); });
    (former != sequence.curves.end() ? *former : sequence.curves.emplace_back()) = std::move(curve);
    std::erase_if(sequence.curves, [](const Automation& each) { return each.points.empty(); });
}

LaneScale::LaneScale(const Lane& lane, std::span<const LaneItem> items, const VoiceParameters& voice, int rate)
    : range_(lane.control ? &parameterOf(*lane.control) : nullptr), voice_(voice), rate_(rate) {
    if (range_ != nullptr || items.empty())
        return;
    const auto [lowest, highest] = std::ranges::minmax(items, {}, &LaneItem::value);
    const int top = std::max(lowestKey_ + keyCount_ - 1, 12 * static_cast<int>(std::ceil(highest.value / 12)));
    lowestKey_ = std::min(lowestKey_, 12 * static_cast<int>(lowest.value / 12));
    keyCount_ = top - lowestKey_ + 1;
}

double LaneScale::heightOf(double value) const {
    return range_ != nullptr ? KnobScale(*range_, 0).positionOf(value) : (value - lowestKey_ + 0.5) / keyCount_;
}

double LaneScale::valueAt(double height, bool fine) const {
    return range_ != nullptr ? KnobScale(*range_, 0).valueAt(height, fine)
                             : std::clamp(lowestKey_ + std::floor(height * keyCount_), 0.0, highestKey);
}

double LaneScale::stepped(double value, int steps, bool fine) const {
    return range_ != nullptr ? KnobScale(*range_, 0).stepped(value, steps, fine)
                             : std::clamp(value + steps, 0.0, highestKey);
}

QString LaneScale::text(double value) const {
    if (range_ != nullptr)
        return Wording{*range_, *range_, voice_, rate_}.text(value);
    return toQString(noteName(static_cast<int>(value)));
}

double LaneScale::parse(const QString& typed, double present) const {
    if (range_ != nullptr)
        return Wording{*range_, *range_, voice_, rate_}.parse(typed, present);
    const Parameter key{.key = "The note, such as C4 or 60,", .kind = Parameter::Kind::Whole, .max = highestKey};
    const QString name = typed.trimmed();
    const bool isFlat = name.size() > 2 && name[1] == 'b';
    const std::string natural = (isFlat ? QString(name).remove(1, 1) : name).toUpper().toStdString();
    for (int number = 0; number <= highestKey; ++number)
        if (noteName(number) == natural)
            return checkedValue(key, number - (isFlat ? 1 : 0));
    return parseValue(key, typed.toStdString());
}

} // namespace spectrail::ui
