// A reader may refuse any input, but only with an Error. What it accepts must be valid, and must save and load again
// unchanged. SPECTRAIL_READER picks the reader: json, yaml, xml or vst.

#include "app/presets/FdverbImport.h"
#include "app/presets/PresetFile.h"
#include "app/presets/PresetJson.h"
#include "app/presets/TextDecoding.h"
#include "engine/model/Parameter.h"

#include <QJsonDocument>

namespace spectrail {
namespace {

LoadedPreset readWithChosenReader(const QByteArray& bytes) {
    static const QByteArray reader = qgetenv("SPECTRAIL_READER");
    if (reader == "json")
        return presetFromJson(parseJsonObject(decodeText(bytes)));
    if (reader == "yaml")
        return importFdverbYaml(decodeText(bytes));
    if (reader == "xml")
        return importFdverbXml(decodeText(bytes));
    return reader == "vst" ? importVstPreset(bytes) : parsePreset(bytes);
}

} // namespace
} // namespace spectrail

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace spectrail;
    Preset preset;
    try {
        preset = readWithChosenReader(QByteArray(data, static_cast<qsizetype>(size))).preset;
    } catch (const Error&) {
        return 0;
    }
    validate(preset);
    const Preset again = parsePreset(QJsonDocument(presetToJson(preset)).toJson()).preset;
    if (again.dryLevelDb != preset.dryLevelDb ||
        !std::ranges::equal(again.voices, preset.voices, std::equal_to<VoiceParameters>{}))
        std::abort();
    return 0;
}
