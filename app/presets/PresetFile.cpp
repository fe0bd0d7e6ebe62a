#include "app/presets/PresetFile.h"

#include "app/presets/FdverbImport.h"
#include "app/presets/PresetJson.h"
#include "app/presets/TextDecoding.h"
#include "engine/base/Units.h"
#include "engine/model/Parameter.h"

#include <QJsonDocument>

namespace spectrail {

QByteArray readSmallFile(const Path& path, int limit) {
    const File file = File::openToRead(path);
    QByteArray bytes(std::min<std::int64_t>(file.size(), limit + 1), '\0');
    bytes.truncate(file.readAt(0, bytes.data(), bytes.size()));
    return bytes;
}

LoadedPreset parsePreset(const QByteArray& bytes) {
    if (bytes.size() > maxPresetBytes)
        throw Error("It is larger than the limit for a preset, " + formatBytes(maxPresetBytes) + ".");
    if (bytes.startsWith("VST3"))
        return importVstPreset(bytes);
    const QString text = decodeText(bytes);
    const QString trimmed = text.trimmed();
    if (trimmed.startsWith('<'))
        return importFdverbXml(trimmed);
    if (trimmed.startsWith('{') || trimmed.startsWith('['))
        return presetFromJson(parseJsonObject(text));
    return importFdverbYaml(text);
}

LoadedPreset readPresetFile(const Path& path) {
    const QByteArray bytes = readSmallFile(path, maxPresetBytes);
    try {
        LoadedPreset loaded = parsePreset(bytes);
        if (loaded.preset.name.empty())
            loaded.preset.name = path.stem().string();
        for (std::string& warning : loaded.warnings)
            warning.insert(0, inQuotes(path) + ": ");
        return loaded;
    } catch (const Error& error) {
        throw Error("Cannot read the preset " + inQuotes(path) + ". " + error.what());
    }
}

bool hasPresetExtension(const Path& path) {
    const QStringList extensions{".json", ".yaml", ".yml", ".xml", ".vstpreset"};
    return extensions.contains(path.extension().c_str(), Qt::CaseInsensitive);
}

void writePresetFile(const Path& path, const Preset& preset, bool overwrite) {
    validate(preset);
    writeAtomically(path, QJsonDocument(presetToJson(preset)).toJson().toStdString(), overwrite);
}

} // namespace spectrail
