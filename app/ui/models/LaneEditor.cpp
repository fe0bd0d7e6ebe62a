// The lane editor's selection and read-outs. LaneEditorEdits.cpp has its edits.

#include "app/ui/models/LaneEditor.h"

#include "engine/base/Units.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace spectrail::ui {
namespace {

QString secondsText(double seconds) {
    return toQString(formatFixed(seconds, 3) + " s");
}

} // namespace

LaneEditor::LaneEditor(Document& document, Lanes& lanes, const Transport& transport)
    : document_(document), lanes_(lanes), transport_(transport) {
    connect(&lanes, &Lanes::changed, this, &LaneEditor::follow);
    connect(&lanes, &Lanes::laneWanted, this, &LaneEditor::setRow);
}

void LaneEditor::setRow(int row) {
    if (row == this->row())
        return;
    lane_ = row >= 0 && row < std::ssize(lanes_.all()) ? std::optional(lanes_.all()[row]) : std::nullopt;
    items_.clear();
    release();
    follow();
}

/// The selection stays for as long as the number of items does, and so outlasts the undoing of a move.
void LaneEditor::follow() {
    if (row() < 0)
        lane_.reset();
    Items items = lane_ ? lanes_.itemsOf(row()) : Items();
    if (items.size() == items_.size() && deck_ == document_.deck()) {
        for (std::size_t index = 0; index < items.size(); ++index)
            items[index].selected = items_[index].selected;
    } else {
        current_ = -1;
        document_.endGesture(this); // The items of a drag are no longer those of the lane.
    }
    items_ = std::move(items);
    deck_ = document_.deck();
    emit changed();
}

int LaneEditor::selectedCount() const {
    return static_cast<int>(std::ranges::count(items_, true, &LaneItem::selected));
}

QString LaneEditor::timeText() const {
    return current() != nullptr ? secondsText(current()->seconds) : QString();
}

QString LaneEditor::valueText() const {
    return current() != nullptr && row() >= 0 ? scale().text(current()->value) : QString();
}

QString LaneEditor::lengthText() const {
    return current() != nullptr ? secondsText(current()->lengthSeconds) : QString();
}

QString LaneEditor::velocityText() const {
    return current() != nullptr ? QString::number(std::lround(127 * current()->velocity)) : QString();
}

QString LaneEditor::summary() const {
    const QString kind = isOfNotes() ? "note" : "point";
    const QString count = toQString(formatCount(std::ssize(items_)));
    if (current() == nullptr)
        return count + " " + kind + (items_.size() == 1 ? "" : "s");
    return kind + " " + toQString(formatCount(current_ + 1)) + " of " + count + ", " + valueText() + " at " +
           timeText();
}

bool LaneEditor::press(QPointF place, QPointF reach, int keyboardModifiers) {
    if (!lane_)
        return false;
    const LaneScale heights = scale();
    int nearest = -1;
    double least = 1;
    for (int index = 0; index < std::ssize(items_) && items_[index].seconds <= place.x() + reach.x(); ++index) {
        const LaneItem& item = items_[index];
        const double across =
            (place.x() - std::clamp(place.x(), item.seconds, item.seconds + item.lengthSeconds)) / reach.x();
        if (const double distance =
                std::abs(across) <= 1 ? std::hypot(across, (heights.heightOf(item.value) - place.y()) / reach.y()) : 2;
            distance <= least) {
            least = distance;
            nearest = index;
        }
    }
    if (nearest < 0)
        return false;

    const bool toggles = (keyboardModifiers & Qt::ControlModifier) != 0;
    const bool keepsOthers = toggles || items_[nearest].selected;
    const int anchor = (keyboardModifiers & Qt::ShiftModifier) != 0 && current_ >= 0 ? current_ : nearest;
    select(nearest, [&](int index) {
        if (index == nearest)
            return !toggles || !items_[index].selected;
        return (keepsOthers && items_[index].selected) ||
               (index >= std::min(anchor, nearest) && index <= std::max(anchor, nearest));
    });
    if (current_ == nearest) {
        const LaneItem& item = items_[nearest];
        dragItems_ = items_;
        dragCurrent_ = nearest;
        dragScale_ = heights;
        dragResizes_ =
            isOfNotes() && place.x() > item.seconds + std::max(item.lengthSeconds - reach.x(), item.lengthSeconds / 2);
        document_.beginGesture(this);
    }
    return true;
}

void LaneEditor::release() {
    document_.endGesture(this);
    dragItems_ = {};
    dragScale_.reset();
    emit changed();
}

void LaneEditor::selectWithin(QRectF area, bool adds) {
    if (!lane_)
        return;
    const LaneScale heights = scale();
    area = area.normalized();
    select(-1, [&](int index) {
        const LaneItem& item = items_[index];
        const bool isInTime = item.seconds <= area.right() && item.seconds + item.lengthSeconds >= area.left();
        return (adds && item.selected) || (isInTime && heights.heightOf(item.value) >= area.top() &&
                                           heights.heightOf(item.value) <= area.bottom());
    });
}

void LaneEditor::selectAll() {
    select(current_, [](int /*index*/) { return true; });
}

/// Without a current item, it starts at the playhead.
void LaneEditor::selectNext(int steps, bool extends) {
    if (items_.empty())
        return;
    const auto atPlayhead =
        static_cast<int>(std::ranges::lower_bound(items_, transport_.time(), {}, &LaneItem::seconds) - items_.begin());
    const int from = current_ >= 0 ? current_ : atPlayhead - (steps > 0 ? 1 : 0);
    const int next = std::clamp(from + steps, 0, static_cast<int>(items_.size()) - 1);
    select(next, [&](int index) {
        const bool isPassed = current_ >= 0 && index >= std::min(from, next) && index <= std::max(from, next);
        return index == next || (extends && (items_[index].selected || isPassed));
    });
    lanes_.reveal(items_[next].seconds);
}

/// If `current` does not end up selected, the first selected item becomes the current one.
void LaneEditor::select(int current, const std::function<bool(int)>& isSelected) {
    for (int index = 0; index < std::ssize(items_); ++index)
        items_[index].selected = isSelected(index);
    const auto first = std::ranges::find(items_, true, &LaneItem::selected);
    if (current >= 0 && items_[current].selected)
        current_ = current;
    else
        current_ = first == items_.end() ? -1 : static_cast<int>(first - items_.begin());
    emit changed();
}

} // namespace spectrail::ui
