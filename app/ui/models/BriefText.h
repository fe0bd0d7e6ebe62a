#pragma once

// Quantities in two digits or so, for the little room beside a knob.

#include "app/ui/models/Notices.h"
#include "engine/base/Units.h"

#include <QString>

#include <cmath>
#include <cstdint>

namespace spectrail::ui {

inline QString briefText(double value, const char* unit, const char* thousandsUnit) {
    const bool thousands = std::abs(value) >= 999.5;
    const double shown = thousands ? value / 1000 : value;
    const int decimals = std::abs(shown) >= 9.95 || shown == 0 ? 0 : (std::abs(shown) >= 0.995 ? 1 : 2);
    return toQString(formatFixed(shown, decimals)) + " " + (thousands ? thousandsUnit : unit);
}

inline QString briefMs(double ms) {
    return briefText(ms, "ms", "s");
}

inline QString briefHz(double hz) {
    return briefText(hz, "Hz", "kHz");
}

/// "1 voice" or "1,024 voices".
inline QString voicesText(std::size_t count) {
    return QString::fromStdString(formatCount(static_cast<std::int64_t>(count))) + (count == 1 ? " voice" : " voices");
}

} // namespace spectrail::ui
