#include "app/ui/models/ParameterControl.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <QQmlInfo>

namespace spectrail::ui {
namespace {

/// Two digits or so, for the little room under a knob.
QString brief(double value, const char* unit, const char* thousandsUnit) {
    const bool thousands = std::abs(value) >= 999.5;
    const double shown = thousands ? value / 1000 : value;
    const int decimals = std::abs(shown) >= 9.95 || shown == 0 ? 0 : (std::abs(shown) >= 0.995 ? 1 : 2);
    return toQString(formatFixed(shown, decimals)) + " " + (thousands ? thousandsUnit : unit);
}

} // namespace

void ParameterControl::setDocument(Document* document) {
    document_ = document;
    connect(document, &Document::changed, this, &ParameterControl::changed, Qt::UniqueConnection);
    emit changed();
}

void ParameterControl::setKey(const QString& key) {
    const Parameter* found = findParameter(key.toStdString());
    if (found == nullptr || found->kind == Parameter::Kind::Curve)
        qmlWarning(this) << "No knob can have the key " << key;
    else
        parameter_ = found;
    emit changed();
}

double ParameterControl::value() const {
    return document_ ? valueOf(*parameter_, document_->preset(), document_->selected()) : defaultValue(*parameter_);
}

QString ParameterControl::text() const {
    return toQString(displayText(*parameter_, value()));
}

QString ParameterControl::detail() const {
    if (!document_)
        return {};
    const Voice& voice = document_->voice();
    const int rate = document_->sampleRate();
    const double binHz = static_cast<double>(rate) / voice.size;
    const std::string_view key = parameter_->key;
    if (key == "size")
        return brief(framesToMs(voice.size, rate), "ms", "s") + ", " + brief(binHz, "Hz", "kHz");
    if (key == "hop")
        return brief(framesToMs(voice.hopSamples(), rate), "ms", "s");
    if (key == "shift")
        return brief(voice.shiftBins * binHz, "Hz", "kHz");
    if (key == "drift")
        return brief(voice.driftBins * binHz * 2 * binHz, "Hz/s", "kHz/s");
    return {};
}

double ParameterControl::origin() const {
    return parameter_->min == -parameter_->max ? scale().positionOf(0) : 0;
}

void ParameterControl::turnTo(double position, bool fine) {
    set([&] { return scale().valueAt(position, fine); });
}

void ParameterControl::step(int steps, bool fine) {
    set([&] { return scale().stepped(value(), steps, fine); });
}

void ParameterControl::cycle() {
    set([&] { return std::fmod(value() + 1, static_cast<double>(parameter_->choices.size())); });
}

void ParameterControl::reset() {
    set([&] { return defaultValue(*parameter_); });
}

void ParameterControl::type(const QString& text) {
    // Over "1.70 s", a bare "2,5" means seconds. A "500" cannot, and so means milliseconds. Likewise for hertz.
    bool bare = false;
    const double number = QString(text).replace(',', '.').toDouble(&bare);
    const bool showsThousands = (parameter_->unit == "ms" || parameter_->unit == "Hz") && value() >= 999.5;
    const bool scaled = bare && showsThousands && number * 1000 <= parameter_->max;
    set([&] { return parseValue(*parameter_, text.toStdString() + (scaled ? "k" : "")); });
}

KnobScale ParameterControl::scale() const {
    return {*parameter_, document_ ? document_->voice().size : VoiceParameters{}.size};
}

void ParameterControl::set(const std::function<double()>& newValue) {
    if (document_)
        document_->edit(label(), [&](Document::State& state) {
            setValue(*parameter_, state.preset(), state.selected(), newValue());
        });
}

} // namespace spectrail::ui
