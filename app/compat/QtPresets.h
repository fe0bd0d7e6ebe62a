#pragma once

// presets/core/ with Qt's types, as releases had it. Only programs that were written for those use it.

#include "app/presets/core/Fdverb.h"
#include "app/presets/core/PresetFormat.h"
#include "app/presets/core/PresetStorage.h"

#include <QByteArray>
#include <QJsonObject>
#include <QString>

namespace spectrail {

QString decodeText(const QByteArray& bytes);
QByteArray readSmallFile(const Path& path, int limit);
LoadedPreset parsePreset(const QByteArray& bytes);

QJsonObject presetToJson(const Preset& preset);
LoadedPreset presetFromJson(const QJsonObject& object);
QJsonObject parseJsonObject(const QString& text);

LoadedPreset importFdverbYaml(const QString& text);
LoadedPreset importFdverbXml(const QString& text);
LoadedPreset importVstPreset(const QByteArray& bytes);

} // namespace spectrail
