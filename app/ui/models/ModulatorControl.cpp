#include "app/ui/models/ModulatorControl.h"

#include "engine/model/ModulatorTable.h"

namespace spectrail::ui {

ModulatorControl::ModulatorControl() : range_(depthRange(target_)) {}

void ModulatorControl::setTarget(const QString& key) {
    if (const Parameter* found = findParameter(key.toStdString()); found != nullptr && found->control)
        target_ = *found->control;
    setKey(this->key());
}

void ModulatorControl::setKey(const QString& key) {
    range_ = depthRange(target_);
    setting_ = &Modulator::depth;
    for (const auto source : {Modulator::Source::Sine, Modulator::Source::Envelope, Modulator::Source::Key})
        for (const ModulatorSetting& setting : settingsOf(source))
            if (toQString(setting.range.key) == key) {
                range_ = setting.range;
                setting_ = setting.value;
            }
    emit changed();
}

QString ModulatorControl::name() const {
    return "Modulator " + key();
}

std::optional<double> ModulatorControl::read(const Preset& preset, int voice) const {
    const Modulator* modulator = counterpart(preset, voice, document()->selected(), target_, number_);
    return modulator != nullptr ? std::optional(modulator->*setting_) : std::nullopt;
}

void ModulatorControl::write(Preset& preset, int voice, double value) const {
    if (Modulator* modulator = counterpart(preset, voice, document()->selected(), target_, number_))
        modulator->*setting_ = checkedValue(range_, value);
}

} // namespace spectrail::ui
