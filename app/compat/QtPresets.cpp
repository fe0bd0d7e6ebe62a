#include "app/compat/QtPresets.h"

#include "app/presets/core/Unicode.h"

#include <QByteArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QString>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

QJsonObject toQJsonObject(const Json& object) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(compactText(object))).object();
}

} // namespace

QString decodeText(const QByteArray& bytes) {
    return QString::fromStdString(utf8FromBytes(bytes.toStdString()));
}

QByteArray readSmallFile(const Path& path, int limit) {
    return QByteArray::fromStdString(readUpTo(path, limit));
}

LoadedPreset parsePreset(const QByteArray& bytes) {
    return presetFromBytes(bytes.toStdString());
}

QJsonObject presetToJson(const Preset& preset) {
    return toQJsonObject(encodePreset(preset));
}

LoadedPreset presetFromJson(const QJsonObject& object) {
    return decodePreset(parseJson(QJsonDocument(object).toJson(QJsonDocument::Compact).toStdString()));
}

QJsonObject parseJsonObject(const QString& text) {
    return toQJsonObject(parseJson(text.toStdString()));
}

LoadedPreset importFdverbYaml(const QString& text) {
    return presetFromFdverbYaml(text.toStdString());
}

LoadedPreset importFdverbXml(const QString& text) {
    return presetFromFdverbXml(text.toStdString());
}

LoadedPreset importVstPreset(const QByteArray& bytes) {
    return presetFromVstPreset(bytes.toStdString());
}

} // namespace spectrail
