#pragma once

// core/PresetStorage.h with Qt's types.

#include "app/presets/core/PresetStorage.h"

#include <QByteArray>

namespace spectrail {

QByteArray readSmallFile(const Path& path, int limit);
LoadedPreset parsePreset(const QByteArray& bytes);

} // namespace spectrail
