#pragma once

#include "app/ui/models/Notices.h"
#include "app/ui/models/Wording.h"
#include "engine/model/KnobScale.h"

#include <QObject>
#include <QPointF>
#include <QString>

#include <functional>

namespace spectrail::ui {

/// One number, as a knob or a switch needs it.
class KnobControl : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use one of its kinds.")
    Q_PROPERTY(QString key READ key WRITE setKey NOTIFY changed)
    Q_PROPERTY(QString label READ label NOTIFY changed)
    /// A unique name, for screen readers and the history.
    Q_PROPERTY(QString name READ name NOTIFY changed)
    Q_PROPERTY(QString help READ help NOTIFY changed)
    /// A value that is written is rounded to the nearest that the parameter allows.
    Q_PROPERTY(double value READ value WRITE setNearest NOTIFY changed)
    Q_PROPERTY(double minimum READ minimum NOTIFY changed)
    Q_PROPERTY(double maximum READ maximum NOTIFY changed)
    /// How far one press of an arrow key moves the present value.
    Q_PROPERTY(double stepSize READ stepSize NOTIFY changed)
    Q_PROPERTY(QString text READ text NOTIFY changed)
    /// The same value in other units, such as a shift in bins.
    Q_PROPERTY(QString detail READ detail NOTIFY changed)
    Q_PROPERTY(double position READ position NOTIFY changed)
    /// The position that the knob's arc grows from.
    Q_PROPERTY(double origin READ origin NOTIFY changed)
    /// The lowest and the highest position of the values that it moves together.
    Q_PROPERTY(QPointF span READ span NOTIFY changed)

public:
    QString key() const { return toQString(range().key); }
    virtual void setKey(const QString& key) = 0;

    virtual QString label() const { return toQString(range().label); }
    virtual QString name() const = 0;
    QString help() const { return toQString(range().help); }
    virtual double value() const = 0;
    void setNearest(double value);
    double minimum() const { return range().choices.empty() ? range().min : 0; }
    double maximum() const;
    double stepSize() const;
    virtual QString text() const;
    QString detail() const { return wording().detail(value()); }
    double position() const { return scale().positionOf(value()); }
    double origin() const;
    virtual QPointF span() const { return {position(), position()}; }

    Q_INVOKABLE void turnTo(double position, bool fine);
    Q_INVOKABLE void step(int steps, bool fine);
    /// Moves to the next choice, and from the last to the first.
    Q_INVOKABLE void cycle();
    Q_INVOKABLE void reset();
    /// Sets the value from typed text, or shows why the text is invalid.
    Q_INVOKABLE virtual void type(const QString& text);

signals:
    void changed();

protected:
    virtual const Parameter& range() const = 0;
    /// The parameter that a modulator's depth applies to. For any other control it is `range`.
    virtual const Parameter& subject() const { return range(); }
    virtual double usualValue() const = 0;
    /// Applies the result of `newValue`, or shows the error that it throws.
    virtual void set(const std::function<double()>& newValue) = 0;
    /// The same for a turn or a step, in which several values keep their differences.
    virtual void move(const std::function<double()>& newValue) { set(newValue); }
    /// The voice whose size converts samples and bins to other units.
    virtual const VoiceParameters& voice() const;
    virtual int rateOfSizes() const = 0;

    KnobScale scale() const;

private:
    friend class SettingControl; // which can take another control's range and wording

    Wording wording() const { return {range(), subject(), voice(), rateOfSizes()}; }
};

} // namespace spectrail::ui
