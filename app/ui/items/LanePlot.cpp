#include "app/ui/items/LanePlot.h"

#include <QFont>
#include <QQuickWindow>
#include <QRectF>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <vector>

namespace spectrail::ui {
namespace {

/// The room at each edge, so that a point there is whole.
constexpr double margin = 6;
constexpr double pointRadius = 3.5;

} // namespace

LanePlot::LanePlot(QQuickItem* parent) : QQuickPaintedItem(parent) {
    connect(this, &LanePlot::changed, this, [this] { update(); });
}

void LanePlot::setLanes(Lanes* lanes) {
    lanes_ = lanes;
    connect(lanes, &Lanes::changed, this, [this] { update(); });
    connect(lanes, &Lanes::viewChanged, this, [this] { update(); });
    connect(&lanes->writer(), &LaneWriter::performed, this, [this] { update(); });
    emit changed();
}

void LanePlot::setEditor(LaneEditor* editor) {
    editor_ = editor;
    connect(editor, &LaneEditor::changed, this, [this] { update(); });
    emit changed();
}

QPointF LanePlot::placeAt(double x, double y) const {
    return {lanes_->viewStart() + (x - margin) / (width() - 2 * margin) * lanes_->viewSeconds(),
            1 - (y - margin) / (height() - 2 * margin)};
}

double LanePlot::xOf(double seconds) const {
    return margin + (seconds - lanes_->viewStart()) / lanes_->viewSeconds() * (width() - 2 * margin);
}

double LanePlot::yOf(double laneHeight) const {
    return margin + (1 - laneHeight) * (height() - 2 * margin);
}

void LanePlot::paint(QPainter* painter) {
    if (!lanes_ || !editor_ || row_ < 0 || row_ >= std::ssize(lanes_->all()))
        return;
    const Lane& lane = lanes_->all()[row_];
    const bool isEdited = editor_->row() == row_;
    const LaneScale scale = isEdited ? editor_->scale() : lanes_->scaleOf(row_);
    const std::vector<LaneItem>& items = isEdited ? editor_->items() : lanes_->itemsOf(row_);
    const auto paintGridLine = [&](double value) {
        if (const double at = scale.heightOf(value); at > 0 && at < 1)
            painter->fillRect(QRectF(0, std::floor(yOf(at)), width(), 1), gridColor_);
    };
    if (!lane.control) {
        QFont font = painter->font();
        font.setPixelSize(9);
        painter->setFont(font);
        painter->setPen(labelColor_);
        for (int key = 0; key <= 120; key += 12) {
            paintGridLine(key);
            if (const double at = scale.heightOf(key); at > 0 && at < 1)
                painter->drawText(QRectF(0, yOf(at) - margin, width() - 2, 2 * margin),
                                  Qt::AlignRight | Qt::AlignVCenter, scale.text(key));
        }
        paintNotes(*painter, items, scale, color_);
        paintNotes(*painter, lane.itemsIn({.notes = lanes_->writer().phrase()}), scale, writtenColor_);
        return;
    }
    paintGridLine(defaultValue(parameterOf(*lane.control)));
    painter->setRenderHint(QPainter::Antialiasing);
    if (const Automation* curve = lane.curveIn(lanes_->sequence().curves))
        paintCurve(*painter, *curve, scale, false);
    paintPoints(*painter, items, scale);
    for (const Trace& trace : lanes_->writer().traces())
        if (lane == Lane{trace.curve().control, trace.curve().voice})
            paintCurve(*painter, trace.curve(), scale, true);
}

void LanePlot::paintCurve(QPainter& painter, const Automation& curve, const LaneScale& scale, bool isWritten) const {
    constexpr double lineWidth = 1.5;
    const double pixel = 1 / window()->effectiveDevicePixelRatio();
    const double left = isWritten ? std::max(std::floor(xOf(curve.points.front().seconds)), 0.0) : 0;
    const double right = isWritten ? std::min(xOf(curve.points.back().seconds), width()) : width();
    auto point = std::ranges::lower_bound(curve.points, placeAt(left, 0).x(), {}, &Automation::Point::seconds);
    double atLeft = curve.valueAt(placeAt(left, 0).x());
    for (int column = 0; left + column * pixel < right; ++column) {
        const double x = left + column * pixel;
        const double end = placeAt(x + pixel, 0).x();
        const double atRight = curve.valueAt(end);
        double least = std::min(atLeft, atRight);
        double most = std::max(atLeft, atRight);
        for (; point != curve.points.end() && point->seconds < end; ++point) {
            least = std::min(least, point->value);
            most = std::max(most, point->value);
        }
        const double top = yOf(scale.heightOf(most));
        painter.fillRect(QRectF(x, top - lineWidth / 2, pixel, yOf(scale.heightOf(least)) - top + lineWidth),
                         isWritten ? writtenColor_ : color_);
        atLeft = atRight;
    }
}

/// Where points crowd, only selected ones are marked, and only as many as can be told apart.
void LanePlot::paintPoints(QPainter& painter, std::span<const LaneItem> points, const LaneScale& scale) const {
    const std::span visible(std::ranges::lower_bound(points, placeAt(0, 0).x(), {}, &LaneItem::seconds),
                            std::ranges::upper_bound(points, placeAt(width(), 0).x(), {}, &LaneItem::seconds));
    const bool isCrowded = static_cast<double>(visible.size()) > width() / pointRadius;
    double freeFrom = 0;
    painter.setPen(Qt::NoPen);
    for (const LaneItem& point : visible) {
        if (isCrowded && (!point.selected || point.seconds < freeFrom))
            continue;
        const double x = xOf(point.seconds);
        const double radius = pointRadius + (point.selected ? 1 : 0);
        painter.setBrush(point.selected ? selectedColor_ : color_);
        painter.drawEllipse(QPointF(x, yOf(scale.heightOf(point.value))), radius, radius);
        freeFrom = placeAt(x + pointRadius, 0).x();
    }
}

void LanePlot::paintNotes(QPainter& painter, std::span<const LaneItem> notes, const LaneScale& scale,
                          const QColor& color) const {
    const double thickness = std::max(scale.keyHeight() * (height() - 2 * margin), 3.0);
    const double from = placeAt(0, 0).x();
    const double to = placeAt(width(), 0).x();
    std::array<double, Keyboard::keyCount> coveredUntil{}; // By key, in seconds. Crowded notes need not all be drawn.
    for (const LaneItem& note : notes) {
        const double end = note.seconds + note.lengthSeconds;
        double& covered = coveredUntil.at(static_cast<std::size_t>(note.value));
        if (note.seconds > to || end < from || (end < covered && !note.selected))
            continue;
        const double left = std::max(xOf(note.seconds), 0.0);
        const double length = std::max(std::min(xOf(end), width()) - left - 1, 3.0);
        QColor fill = note.selected ? selectedColor_ : color;
        fill.setAlphaF(0.45F + 0.55F * note.velocity);
        painter.fillRect(QRectF(left, yOf(scale.heightOf(note.value)) - thickness / 2, length, thickness), fill);
        covered = placeAt(left + length, 0).x();
    }
}

} // namespace spectrail::ui
