#pragma once

// core/PresetFormat.h and core/Json.h with Qt's types.

#include "app/presets/core/PresetFormat.h"

#include <QJsonObject>
#include <QString>

namespace spectrail {

QJsonObject presetToJson(const Preset& preset);
LoadedPreset presetFromJson(const QJsonObject& object);
QJsonObject parseJsonObject(const QString& text);

} // namespace spectrail
