#include "app/ui/models/KnobControl.h"

#include "engine/model/ParameterText.h"

#include <cmath>

namespace spectrail::ui {

void KnobControl::setNearest(double value) {
    move([&] { return scale().nearest(value); });
}

double KnobControl::maximum() const {
    return range().kind == Parameter::Kind::Choice ? static_cast<double>(range().choices.size() - 1) : range().max;
}

double KnobControl::stepSize() const {
    return std::abs(scale().stepped(value(), position() < 1 ? 1 : -1, false) - value());
}

QString KnobControl::text() const {
    return wording().text(value());
}

double KnobControl::origin() const {
    return range().min == -range().max ? scale().positionOf(0) : 0;
}

void KnobControl::turnTo(double position, bool fine) {
    move([&] { return scale().valueAt(position, fine); });
}

void KnobControl::step(int steps, bool fine) {
    move([&] { return scale().stepped(value(), steps, fine); });
}

void KnobControl::cycle() {
    set([&] { return std::fmod(value() + 1, static_cast<double>(range().choices.size())); });
}

void KnobControl::reset() {
    set([&] { return usualValue(); });
}

void KnobControl::type(const QString& text) {
    set([&] { return wording().parse(text, value()); });
}

const VoiceParameters& KnobControl::voice() const {
    static const VoiceParameters usual;
    return usual;
}

KnobScale KnobControl::scale() const {
    return KnobScale::forVoice(range(), voice());
}

} // namespace spectrail::ui
