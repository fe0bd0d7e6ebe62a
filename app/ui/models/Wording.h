#pragma once

#include "engine/model/Parameter.h"
#include "engine/model/Voice.h"

#include <QString>

#include <optional>
#include <string_view>

namespace spectrail::ui {

/// How the window says a value, and reads one that is typed. Hertz, times and factors come first, and samples and bins
/// second. What those give depends on the voice.
struct Wording {
    const Parameter& range;
    const Parameter& subject; ///< the same, or for a modulator's depth what it moves
    const VoiceParameters& voice;
    int rate; ///< at which the voice's sizes count

    QString text(double value) const;
    /// The same in the key's own unit, where `text` is in another.
    QString detail(double value) const;
    /// A bare number is in the unit that is shown for `present`. Throws Error.
    double parse(const QString& typed, double present) const;

private:
    bool isFactor() const;
    double hzPerBin() const;
    int samplesInForce() const;
    std::optional<double> parseSamples(const QString& typed) const;
};

/// Reads a typed time. Throws an Error that begins with `subject`.
double parseSeconds(std::string_view subject, const QString& typed, double least, double most);

} // namespace spectrail::ui
