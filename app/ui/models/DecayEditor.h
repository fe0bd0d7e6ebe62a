#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/Views.h"

#include <QObject>
#include <QPointF>
#include <QVariantList>

#include <functional>

namespace spectrail::ui {

/// The selected voice's decay time and band, drawn over the envelope-gram. `y` is the views' frequency axis, and `x`
/// runs logarithmically over the decay time, both from 0 to 1.
class DecayEditor : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.decay.")
    /// The decay in force, with tilt and curve: a list of points.
    Q_PROPERTY(QVariantList line READ line NOTIFY changed)
    /// The curve's own points. Roles: atX, atY, label.
    Q_PROPERTY(spectrail::ui::RowModel* points READ points CONSTANT)
    /// A list of {at, label}.
    Q_PROPERTY(QVariantList ticks READ ticks CONSTANT)
    Q_PROPERTY(double lowCutY READ lowCutY NOTIFY changed)
    Q_PROPERTY(double highCutY READ highCutY NOTIFY changed)

public:
    DecayEditor(Document& document, Views& views);

    QVariantList line() const;
    RowModel* points() { return &points_; }
    static QVariantList ticks();
    double lowCutY() const { return views_.yOf(document_.voice().lowCutHz); }
    double highCutY() const { return views_.yOf(document_.voice().highCutHz); }

    Q_INVOKABLE void addPoint(double x, double y);
    /// In the widest gap, and on the line, so that the sound does not change.
    Q_INVOKABLE void addPointOnLine();
    /// A point stays between its neighbours.
    Q_INVOKABLE void movePoint(int index, double x, double y);
    Q_INVOKABLE void removePoint(int index);
    Q_INVOKABLE void flatten();
    Q_INVOKABLE void moveEdge(bool high, double y);

signals:
    void changed();

private:
    DecayPoint pointAt(double x, double hz) const;
    void editCurve(const std::function<void(DecayCurve&)>& change);
    void showPoints();

    Document& document_;
    Views& views_;
    RowModel points_{{"atX", "atY", "label"}};
};

} // namespace spectrail::ui
