#pragma once

// core/Fdverb.h with Qt's types.

#include "app/presets/core/Fdverb.h"

#include <QByteArray>
#include <QString>

namespace spectrail {

LoadedPreset importFdverbYaml(const QString& text);
LoadedPreset importFdverbXml(const QString& text);
LoadedPreset importVstPreset(const QByteArray& bytes);

} // namespace spectrail
