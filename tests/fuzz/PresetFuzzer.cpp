// A reader may refuse any input, but only with an Error. What it accepts must be valid, and must save and load again
// unchanged. SPECTRAIL_READER picks the reader: json, yaml, xml or vst.

#include "app/presets/core/Fdverb.h"
#include "app/presets/core/PresetFormat.h"
#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/Parameter.h"

#include <cstdlib>
#include <string_view>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

LoadedPreset readWithChosenReader(std::string_view bytes) {
    static const char* const chosen = std::getenv("SPECTRAIL_READER");
    const std::string_view reader = chosen == nullptr ? "" : chosen;
    if (reader == "json")
        return decodePreset(parseJson(utf8FromBytes(bytes)));
    if (reader == "yaml")
        return presetFromFdverbYaml(utf8FromBytes(bytes));
    if (reader == "xml")
        return presetFromFdverbXml(utf8FromBytes(bytes));
    return reader == "vst" ? presetFromVstPreset(bytes) : presetFromBytes(bytes);
}

} // namespace
} // namespace spectrail

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace spectrail;
    Preset preset;
    try {
        preset = readWithChosenReader({data, size}).preset;
    } catch (const Error&) {
        return 0;
    }
    validate(preset);
    if (presetFromBytes(indentedText(encodePreset(preset))).preset != preset)
        std::abort();
    return 0;
}
