#pragma once

// Spectrail's own preset format; docs/presets.md describes it.

#include "app/presets/LoadedPreset.h"

#include <QJsonObject>

namespace spectrail {

inline constexpr int presetFormatVersion = 1;

/// Holds every parameter, so that a later change of a default cannot change a saved sound.
QJsonObject presetToJson(const Preset& preset);

/// Throws Error for a bad value or a newer version.
LoadedPreset presetFromJson(const QJsonObject& object);

/// Throws an Error that names the line, or the limit that the text is past.
QJsonObject parseJsonObject(const QString& text);

} // namespace spectrail
