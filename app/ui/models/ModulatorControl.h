#pragma once

#include "app/ui/models/DocumentControl.h"
#include "app/ui/models/Modulation.h"

#include <QString>

#include <optional>

namespace spectrail::ui {

/// The depth or another setting of one modulator, and of its counterparts in the other selected voices. While there is
/// no such modulator or setting, it does nothing.
class ModulatorControl : public spectrail::ui::DocumentControl { // in full, for qmllint
    Q_OBJECT
    QML_ELEMENT
    /// The key of what it moves, and its number among the modulators on that.
    Q_PROPERTY(QString target READ target WRITE setTarget NOTIFY changed)
    Q_PROPERTY(int number MEMBER number_ NOTIFY changed)

public:
    ModulatorControl();

    QString target() const { return toQString(parameterOf(target_).key); }
    void setTarget(const QString& key);
    void setKey(const QString& key) override;
    QString name() const override;

    bool belongsToPreset() const override { return isOfPreset(target_); }
    std::optional<double> read(const Preset& preset, int voice) const override;
    void write(Preset& preset, int voice, double value) const override;

private:
    const Parameter& range() const override { return range_; }
    const Parameter& subject() const override { return setting_ == &Modulator::depth ? parameterOf(target_) : range_; }
    double usualValue() const override { return Modulator{}.*setting_; }

    Control target_ = Control::TailLevel;
    int number_ = 0;
    Parameter range_;
    double Modulator::*setting_ = &Modulator::depth;
};

} // namespace spectrail::ui
