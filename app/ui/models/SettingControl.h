#pragma once

#include "app/ui/models/KnobControl.h"
#include "engine/EngineConfig.h"

#include <QString>

#include <functional>

namespace spectrail::ui {

/// A number that belongs to a sheet, and not to the document.
class SettingControl : public spectrail::ui::KnobControl { // in full, for qmllint
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a view-model.")

public:
    /// The text of a value above 0 begins with `prefix`, which may be typed too.
    explicit SettingControl(Parameter range, double usual = 0, QString prefix = {});

    /// Takes the range and the units of `model`, and starts from `value`.
    void imitate(const KnobControl& model, double value);

    void setKey(const QString& /*key*/) override {}
    QString label() const override { return label_; }
    QString name() const override { return label_; }
    double value() const override { return value_; }
    QString text() const override;
    void type(const QString& text) override;

    const Parameter& range() const override { return range_; }
    using KnobControl::scale;

signals:
    /// By the user.
    void edited();
    void refused(const QString& message);

private:
    const Parameter& subject() const override { return subject_; }
    double usualValue() const override { return usual_; }
    void set(const std::function<double()>& newValue) override;
    const VoiceParameters& voice() const override { return voice_; }
    int rateOfSizes() const override { return rateOfSizes_; }
    void followValue();

    QString label_;
    Parameter range_;
    Parameter subject_;
    double usual_;
    double value_;
    QString prefix_;
    VoiceParameters voice_;
    int rateOfSizes_ = EngineConfig().sampleRate;
};

} // namespace spectrail::ui
