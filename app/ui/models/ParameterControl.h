#pragma once

#include "app/ui/models/DocumentControl.h"
#include "app/ui/models/Modulation.h"

#include <QPointF>
#include <QPointer>
#include <QString>
#include <QStringList>

#include <functional>
#include <optional>
#include <vector>

namespace spectrail::ui {

/// One parameter of the selected voices or of their preset.
class ParameterControl : public spectrail::ui::DocumentControl { // in full, for qmllint
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Modulation* modulation READ modulation WRITE setModulation NOTIFY changed)
    Q_PROPERTY(bool movable READ isMovable NOTIFY changed)
    Q_PROPERTY(bool level READ isLevel NOTIFY changed)
    /// The words for its values, if it has only those.
    Q_PROPERTY(QStringList choices READ choices NOTIFY changed)
    Q_PROPERTY(bool modulated READ isModulated NOTIFY changed)
    /// The lowest and the highest position that its modulators reach.
    Q_PROPERTY(QPointF reach READ reach NOTIFY changed)
    /// The position of the value in force. Negative unless it is modulated and sound plays.
    Q_PROPERTY(double positionInForce MEMBER positionInForce_ NOTIFY moved)

public:
    Modulation* modulation() const { return modulation_; }
    void setModulation(Modulation* modulation);
    void setKey(const QString& key) override;

    QString label() const override;
    QString name() const override;

    bool isMovable() const { return parameter_->control.has_value(); }
    bool isLevel() const { return parameter_->kind == Parameter::Kind::Level; }
    bool isModulated() const { return !modulators().empty(); }
    QPointF reach() const;
    QStringList choices() const { return toQStringList(parameter_->choices); }

    bool followsCurve() const override;
    bool belongsToPreset() const override { return parameter_->belongsToPreset(); }
    std::optional<double> read(const Preset& preset, int voice) const override;
    void write(Preset& preset, int voice, double value) const override;

signals:
    void moved();

private:
    const Parameter& range() const override { return *parameter_; }
    double usualValue() const override { return defaultValue(*parameter_); }
    void set(const std::function<double()>& newValue) override;

    std::vector<const Modulator*> modulators() const;
    void followValueInForce();

    const Parameter* parameter_ = &parameters().front();
    QPointer<Modulation> modulation_;
    double positionInForce_ = -1;
};

} // namespace spectrail::ui
