#include "app/ui/models/SettingControl.h"

#include "engine/base/Error.h"

#include <utility>

namespace spectrail::ui {

SettingControl::SettingControl(Parameter range, double usual, QString prefix)
    : label_(toQString(range.label)), range_(range), subject_(std::move(range)), usual_(usual), value_(usual),
      prefix_(std::move(prefix)) {}

void SettingControl::imitate(const KnobControl& model, double value) {
    range_ = model.range();
    subject_ = model.subject();
    voice_ = model.voice();
    rateOfSizes_ = model.rateOfSizes();
    value_ = usual_ = value;
    followValue();
    emit changed();
}

QString SettingControl::text() const {
    return prefix_.isEmpty() || value_ == 0 ? KnobControl::text() : prefix_ + KnobControl::text().remove('+');
}

void SettingControl::type(const QString& text) {
    KnobControl::type(prefix_.isEmpty() ? text : QString(text).remove(prefix_));
}

void SettingControl::set(const std::function<double()>& newValue) {
    try {
        const double value = checkedValue(range_, newValue());
        if (value == value_)
            return;
        value_ = value;
    } catch (const Error& error) {
        emit refused(toQString(error.what()));
        return;
    }
    followValue();
    emit changed();
    emit edited();
}

/// The text of a size, a hop or a window is worked out from the voice.
void SettingControl::followValue() {
    if (range_.field.set != nullptr)
        range_.field.set(voice_, value_);
}

} // namespace spectrail::ui
