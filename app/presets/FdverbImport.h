#pragma once

// Readers for the preset files of FDverb, the plug-in and the Python program. Each throws Error.

#include "app/presets/LoadedPreset.h"

#include <QByteArray>
#include <QString>

namespace spectrail {

/// FDverb's YAML presets are about 1 kB, and yaml-cpp is slow on long nested input.
inline constexpr int maxYamlCharacters = 65'536;

LoadedPreset importFdverbYaml(const QString& text);
LoadedPreset importFdverbXml(const QString& text);
LoadedPreset importVstPreset(const QByteArray& bytes);

} // namespace spectrail
