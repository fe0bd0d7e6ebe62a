#pragma once

#include "app/ui/models/LaneEditor.h"

#include <QColor>
#include <QPainter>
#include <QPointF>
#include <QPointer>
#include <QQuickItem>
#include <QQuickPaintedItem>

#include <span>

namespace spectrail::ui {

/// Draws one lane of the timeline. A curve takes one bar for each column of pixels, however many points it has.
class LanePlot : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Lanes* lanes READ lanes WRITE setLanes NOTIFY changed)
    Q_PROPERTY(spectrail::ui::LaneEditor* editor READ editor WRITE setEditor NOTIFY changed)
    Q_PROPERTY(int row MEMBER row_ NOTIFY changed)
    Q_PROPERTY(QColor color MEMBER color_ NOTIFY changed)
    Q_PROPERTY(QColor selectedColor MEMBER selectedColor_ NOTIFY changed)
    /// Of what is being written.
    Q_PROPERTY(QColor writtenColor MEMBER writtenColor_ NOTIFY changed)
    Q_PROPERTY(QColor labelColor MEMBER labelColor_ NOTIFY changed)
    Q_PROPERTY(QColor gridColor MEMBER gridColor_ NOTIFY changed)

public:
    explicit LanePlot(QQuickItem* parent = nullptr);

    Lanes* lanes() const { return lanes_; }
    void setLanes(Lanes* lanes);
    LaneEditor* editor() const { return editor_; }
    void setEditor(LaneEditor* editor);

    /// From pixels to a place as LaneEditor has it.
    Q_INVOKABLE QPointF placeAt(double x, double y) const;

    void paint(QPainter* painter) override;

signals:
    void changed();

private:
    double xOf(double seconds) const;
    double yOf(double laneHeight) const;
    void paintCurve(QPainter& painter, const Automation& curve, const LaneScale& scale, bool isWritten) const;
    void paintPoints(QPainter& painter, std::span<const LaneItem> points, const LaneScale& scale) const;
    void paintNotes(QPainter& painter, std::span<const LaneItem> notes, const LaneScale& scale,
                    const QColor& color) const;

    QPointer<Lanes> lanes_;
    QPointer<LaneEditor> editor_;
    int row_ = -1;
    QColor color_;
    QColor selectedColor_;
    QColor writtenColor_;
    QColor labelColor_;
    QColor gridColor_;
};

} // namespace spectrail::ui
