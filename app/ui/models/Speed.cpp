#include "app/ui/models/Speed.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <QRegularExpression>

#include <cmath>

namespace spectrail::ui {

QString Speed::text() const {
    if (isStill() || !isStretched())
        return isStill() ? "Still" : "Normal";
    return toQString(stretch_.factor >= 100 ? formatCount(std::llround(stretch_.factor))
                                            : formatExact(std::round(100 * stretch_.factor) / 100)) +
           "× slower";
}

QStringList Speed::settings() const {
    const QString factor = isStill() ? "still" : toQString(formatExact(stretch_.factor));
    return QStringList{factor} + toQStringList(stretch_.assignments());
}

void Speed::setSettings(const QStringList& settings) {
    edit([&](Stretch& stretch) {
        stretch = {parseSpeed(settings.value(0, "1"))};
        for (const QString& assignment : settings.mid(1))
            stretch.assign(assignment.toStdString());
    });
}

void Speed::useSeedOf(const Preset& preset) {
    if (const std::int64_t seed = stretchSeedFor(preset); seed != seed_) {
        seed_ = seed;
        player_.setStretch(stretch_, seed_);
    }
}

void Speed::edit(const std::function<void(Stretch&)>& change) {
    Stretch next = stretch_;
    if (!notices_.attempt([&] { change(next); }, "speed") || next == stretch_)
        return;
    stretch_ = next;
    player_.setStretch(stretch_, seed_);
    emit changed();
}

double parseSpeed(const QString& text) {
    const QString word = text.trimmed().toLower().remove(QRegularExpression("^1/|\\s*[×x]?\\s*(slower)?$|,(?=\\d{3})"));
    if (word == "still" || word == "normal")
        return word == "still" ? Stretch::still : 1;
    return parseValue({.key = "The slowdown", .min = 1, .max = Stretch::mostFactor}, word.toStdString());
}

} // namespace spectrail::ui
