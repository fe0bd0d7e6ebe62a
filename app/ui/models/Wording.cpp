#include "app/ui/models/Wording.h"

#include "app/ui/models/BriefText.h"
#include "engine/model/KnobScale.h"
#include "engine/model/ParameterText.h"
#include "engine/model/Resolution.h"

#include <QRegularExpression>

#include <bit>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace spectrail::ui {
namespace {

const char* characterOf(double pitchHz) {
    return pitchHz > 80    ? "breathy"
           : pitchHz > 20  ? "airy"
           : pitchHz > 5   ? "smooth"
           : pitchHz > 1.2 ? "singing"
                           : "glassy";
}

std::optional<double> numberInUnit(const QString& typed, std::string_view unit, double least = -1e12) {
    try {
        return parseValue({.key = "", .min = least, .max = 1e12, .unit = unit}, typed.toStdString());
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace

/// Octaves suit a frequency, but a time is twice or half as long.
bool Wording::isFactor() const {
    return range.unit == "oct" && subject.unit != "Hz";
}

/// Of a shift, or in each second of a drift.
double Wording::hzPerBin() const {
    const double binHz = static_cast<double>(rate) / voice.size;
    return subject.control == Control::Drift ? 2 * binHz * binHz : binHz;
}

/// The size limits the window, and both limit the hop.
int Wording::samplesInForce() const {
    return range.key == "hop" ? voice.hopSamples() : range.key == "window" ? voice.windowSamples() : voice.size;
}

QString Wording::text(double value) const {
    if (range.key == "size") {
        const double pitchHz = resolutionOf(voice, rate).pitchHz;
        return characterOf(pitchHz) + (", " + briefHz(pitchHz));
    }
    if (range.kind == Parameter::Kind::PowerOfTwo)
        return briefMs(framesToMs(samplesInForce(), rate));
    if (range.unit == "bins")
        return (value > 0 ? "+" : "") + briefHz(value * hzPerBin()) + (subject.control == Control::Drift ? "/s" : "");
    if (isFactor())
        return "×" + toQString(formatFixed(std::exp2(value), std::exp2(value) < 10 ? 2 : 0));
    return (range.control == Control::DecayScale || range.key == "er-decay-scale" ? "×" : "") +
           toQString(displayText(range, value));
}

QString Wording::detail(double value) const {
    if (range.kind == Parameter::Kind::PowerOfTwo)
        return toQString(value == 0 ? displayText(range, value) + " size" : formatCount(samplesInForce()) + " samples");
    if (range.key == "purity" && voice.purity > 0 && !voice.hasShortHop())
        return "hop too long";
    return range.unit == "bins" ? toQString(displayText(range, value)) : QString();
}

/// Any count is rounded. A time or a width in hertz picks the count that comes nearest.
std::optional<double> Wording::parseSamples(const QString& typed) const {
    constexpr double leastPositive = 1e-6;
    const QString text = QString(typed).remove(QRegularExpression("^[a-z]+, |,(?=\\d{3})"));
    std::optional<double> samples = numberInUnit(text, "samples", leastPositive);
    const bool isCount =
        samples &&
        (range.key == "size" || text.contains(QRegularExpression("k|sam")) ||
         (*samples >= range.min && std::has_single_bit(static_cast<std::uint64_t>(*samples))) || *samples > 1000);
    if (const std::optional<double> ms = numberInUnit(text, "ms", leastPositive); ms && !isCount)
        samples = *ms * rate / 1000;
    else if (const std::optional<double> hz = numberInUnit(text, "Hz", leastPositive);
             hz && !isCount && range.key == "size")
        samples = voice.size * resolutionOf(voice, rate).pitchHz / *hz;
    return samples ? std::optional(KnobScale::forVoice(range, voice).nearest(*samples)) : std::nullopt;
}

double Wording::parse(const QString& typed, double present) const {
    const QString text = QString(typed).remove(QRegularExpression("^\\s*[×xX*]|[×xX]\\s*$|/s\\s*$"));
    if (const std::optional<double> samples =
            range.kind == Parameter::Kind::PowerOfTwo ? parseSamples(text) : std::nullopt)
        return *samples;
    if (const std::optional<double> hz = range.unit == "bins" ? numberInUnit(text, "Hz") : std::nullopt)
        return KnobScale::forVoice(range, voice).nearest(*hz / hzPerBin());
    if (const std::optional<double> factor = isFactor() ? numberInUnit(text, "") : std::nullopt) {
        if (*factor <= 0)
            throw Error("This depth is a factor, so it must be above 0. 2 doubles, and 0.5 halves.");
        return checkedValue(range, std::log2(*factor));
    }
    // Over "1.70 s", a bare "2,5" means seconds. A "500" cannot, and so means milliseconds. Likewise for hertz.
    bool bare = false;
    const double number = QString(text).replace(',', '.').toDouble(&bare);
    const bool showsThousands = (range.unit == "ms" || range.unit == "Hz") && present >= 999.5;
    return parseValue(range, text.toStdString() + (bare && showsThousands && number * 1000 <= range.max ? "k" : ""));
}

double parseSeconds(std::string_view subject, const QString& typed, double least, double most) {
    return parseValue({.key = subject, .min = least, .max = most, .unit = "s"}, typed.toStdString());
}

} // namespace spectrail::ui
