#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/Modulation.h"
#include "app/ui/models/RelativeMove.h"
#include "app/ui/models/RowModel.h"

#include <QObject>
#include <QPointF>
#include <QVariantList>
#include <QtQml/qqmlregistration.h>

#include <functional>
#include <utility>

namespace spectrail::ui {

/// The selected voice's decay time and band, as they are in force. Edits act on the whole selection. `x` runs across
/// the frequencies and `y` down the seconds, both logarithmically from 0 to 1.
class DecayEditor : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.decay.")
    /// The decay with tilt, curve, scale and modulators: a list of points.
    Q_PROPERTY(QVariantList line READ line NOTIFY changed)
    /// The curve's own points. A flat curve shows three to start from. Roles: atX, atY, label.
    Q_PROPERTY(spectrail::ui::RowModel* points READ points CONSTANT)
    /// Lists of {at, label}.
    Q_PROPERTY(QVariantList hzTicks READ hzTicks CONSTANT)
    Q_PROPERTY(QVariantList secondTicks READ secondTicks NOTIFY rangeChanged)
    Q_PROPERTY(double lowCutX READ lowCutX NOTIFY changed)
    Q_PROPERTY(double highCutX READ highCutX NOTIFY changed)
    Q_PROPERTY(bool frozen READ isFrozen NOTIFY changed)

public:
    DecayEditor(Document& document, Modulation& modulation);

    QVariantList line() const;
    RowModel* points() { return &points_; }
    static QVariantList hzTicks();
    QVariantList secondTicks() const;
    double lowCutX() const { return xOf(shown_.lowCutHz); }
    double highCutX() const { return xOf(shown_.highCutHz); }
    bool isFrozen() const { return shown_.freeze; }

    Q_INVOKABLE static double xOf(double hz);
    Q_INVOKABLE double yOf(double seconds) const;

    Q_INVOKABLE void addPoint(double x, double y);
    /// Adds a point in the widest gap, and on the line, so that the sound does not change.
    Q_INVOKABLE void addPointOnLine();
    /// A point stays between its neighbours.
    Q_INVOKABLE void movePoint(int index, double x, double y);
    Q_INVOKABLE void removePoint(int index);
    Q_INVOKABLE void flatten();
    Q_INVOKABLE void moveEdge(bool high, double x);

signals:
    void changed();
    void rangeChanged();

private:
    DecayPoint pointAt(double hz, double y) const;
    void editCurve(const std::function<void(DecayCurve&)>& change);
    void follow();

    Document& document_;
    Modulation& modulation_;
    RelativeMove edgeMove_;
    VoiceParameters shown_{.size = 0};
    std::pair<double, double> seconds_{0, 0}; ///< at the bottom and at the top
    RowModel points_{{"atX", "atY", "label"}};
};

} // namespace spectrail::ui
