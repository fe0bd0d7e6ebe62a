#include "app/ui/models/LaneEditor.h"

#include "app/midi/NoteSpans.h"
#include "engine/model/ParameterText.h"

#include <QPointF>
#include <QString>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>

namespace spectrail::ui {
namespace {

constexpr double newNoteSeconds = 1;
/// So that a note of any length ends in time.
constexpr double latestItemSeconds = Automation::latestSeconds - Stretch::mostSeconds;

double toMilliseconds(double seconds) {
    return std::round(1000 * seconds) / 1000;
}

} // namespace

void LaneEditor::drag(QPointF distance, bool fine) {
    if (!dragScale_ || !document_.isInGesture(this))
        return;
    const LaneScale heights = *dragScale_;
    edit(dragResizes_ ? "Resize" : "Move", dragItems_, dragCurrent_, [&](Items& items) {
        const LaneItem leader = items[dragCurrent_];
        if (!dragResizes_ && distance.x() != 0)
            moveInTime(items, leader, std::min(toMilliseconds(leader.seconds + distance.x()), transport_.length()));
        for (LaneItem& item : items)
            if (item.selected && dragResizes_)
                item.lengthSeconds =
                    std::max(toMilliseconds(item.lengthSeconds + distance.x()), NoteSpan::shortestSeconds);
            else if (item.selected && distance.y() != 0)
                item.value =
                    heights.valueAt(heights.heightOf(item.value) + distance.y(), fine || item.value != leader.value);
    });
}

void LaneEditor::addAt(QPointF place) {
    if (lane_)
        add({std::clamp(toMilliseconds(place.x()), 0.0, transport_.length()),
             scale().valueAt(std::clamp(place.y(), 0.0, 1.0), false)});
}

void LaneEditor::addAtPlayhead() {
    const double seconds = toMilliseconds(transport_.time());
    const Automation* curve = lane_ ? lane_->curveIn(lanes_.sequence().curves) : nullptr;
    if (curve != nullptr || isOfNotes())
        add({seconds, curve != nullptr ? curve->valueAt(seconds) : middleC});
}

void LaneEditor::add(const LaneItem& item) {
    select(-1, [](int /*index*/) { return false; });
    edit("Add", items_, static_cast<int>(items_.size()), [&](Items& items) {
        items.push_back({.seconds = std::min(item.seconds, latestItemSeconds),
                         .value = item.value,
                         .lengthSeconds = isOfNotes() ? newNoteSeconds : 0,
                         .selected = true});
    });
}

void LaneEditor::removeSelected() {
    if (current() != nullptr)
        edit("Delete", items_, -1,
             [](Items& items) { std::erase_if(items, [](const LaneItem& item) { return item.selected; }); });
}

void LaneEditor::stepTime(int steps, bool fine) {
    if (current() == nullptr)
        return;
    const double step =
        fine ? 0.001 : std::max(std::pow(10, std::round(std::log10(lanes_.viewSeconds() / 100))), 0.001);
    const LaneItem leader = *current();
    edit("Move", items_, current_,
         [&](Items& items) { moveInTime(items, leader, toMilliseconds(leader.seconds + steps * step)); });
}

void LaneEditor::stepValue(int steps, bool fine) {
    if (current() != nullptr)
        editSelected("Move",
                     [&, heights = scale()](LaneItem& item) { item.value = heights.stepped(item.value, steps, fine); });
}

void LaneEditor::typeTime(const QString& text) {
    if (current() != nullptr)
        edit("Move", items_, current_, [&](Items& items) {
            moveInTime(items, *current(), parseSeconds("The time", text, 0, latestItemSeconds));
        });
}

void LaneEditor::typeValue(const QString& text) {
    std::optional<double> value;
    editSelected("Move", [&](LaneItem& item) {
        value = value ? *value : scale().parse(text, current()->value);
        item.value = *value;
    });
}

void LaneEditor::typeLength(const QString& text) {
    editSelected("Resize", [&](LaneItem& item) {
        item.lengthSeconds = parseSeconds("A note's length", text, NoteSpan::shortestSeconds, Stretch::mostSeconds);
    });
}

void LaneEditor::typeVelocity(const QString& text) {
    const Parameter range{.key = "The velocity", .kind = Parameter::Kind::Whole, .min = 1, .max = 127};
    editSelected("Change", [&](LaneItem& item) {
        item.velocity = static_cast<float>(parseValue(range, text.toStdString()) / range.max);
    });
}

/// The selection keeps its spacing, so it stops where its first item reaches the start.
void LaneEditor::moveInTime(Items& items, const LaneItem& leader, double toSeconds) {
    const double earliest = std::ranges::find(items, true, &LaneItem::selected)->seconds;
    const double target = std::max(toSeconds, leader.seconds - earliest);
    for (LaneItem& item : items)
        if (item.selected)
            item.seconds = std::clamp(toMicroseconds(target + (item.seconds - leader.seconds)), 0.0, latestItemSeconds);
}

void LaneEditor::editSelected(const QString& verb, const std::function<void(LaneItem&)>& change) {
    if (current() == nullptr)
        return;
    edit(verb, items_, current_, [&](Items& items) {
        for (LaneItem& item : items)
            if (item.selected)
                change(item);
    });
}

void LaneEditor::edit(const QString& verb, Items items, int current, const std::function<void(Items&)>& change) {
    if (!lane_)
        return;
    const Lane lane = *lane_;
    const bool isMany = std::ranges::count(items, true, &LaneItem::selected) > 1;
    document_.edit(verb + (lane.control ? " point" : " note") + (isMany ? "s" : ""), [&](Document::State& state) {
        change(items);
        current_ = -1;
        if (current >= 0) { // Its index after the sorting.
            const double seconds = items[current].seconds;
            current_ = static_cast<int>(std::count_if(items.begin(), items.begin() + current,
                                                      [&](const LaneItem& item) { return item.seconds <= seconds; }) +
                                        std::count_if(items.begin() + current, items.end(),
                                                      [&](const LaneItem& item) { return item.seconds < seconds; }));
        }
        if (!std::ranges::is_sorted(items, {}, &LaneItem::seconds))
            std::ranges::stable_sort(items, {}, &LaneItem::seconds);
        state.editSequence([&](Sequence& sequence) { lane.setItems(sequence, items); });
        items_ = std::move(items); // before the document announces the change, so that `follow` keeps this selection
    });
    if (this->current() != nullptr && !dragScale_)
        lanes_.reveal(this->current()->seconds);
    emit changed();
}

} // namespace spectrail::ui
