#include "app/presets/core/PresetStorage.h"

#include "app/presets/core/Fdverb.h"
#include "app/presets/core/PresetFormat.h"
#include "app/presets/core/Unicode.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

bool looksLikeJson(std::string_view text) {
    const std::string_view body = afterComments(text);
    if (!body.starts_with('{') && !body.starts_with('['))
        return text.starts_with("/*") && body.empty(); // a comment that never ends
    // YAML has these comments too, and may have braces.
    return !text.starts_with('#') || foldedWord(body).find("\"voices\"") != std::string::npos;
}

} // namespace

std::string readUpTo(const Path& path, int limit) {
    const File file = File::openToRead(path);
    return file.bytesAt(0, std::min<std::int64_t>(file.size(), limit + 1));
}

LoadedPreset presetFromBytes(std::string_view bytes) {
    if (bytes.size() > maxPresetBytes)
        throw Error("It is larger than the limit for a preset, " + formatBytes(maxPresetBytes) + ".");
    if (bytes.starts_with("VST3"))
        return presetFromVstPreset(bytes);
    const std::string text = utf8FromBytes(bytes);
    const std::string_view trimmed = withoutOuterSpace(text);
    if (trimmed.starts_with('<'))
        return presetFromFdverbXml(trimmed);
    return looksLikeJson(trimmed) ? decodePreset(parseJson(text)) : presetFromFdverbYaml(text);
}

LoadedPreset readPresetFile(const Path& path) {
    const std::string bytes = readUpTo(path, maxPresetBytes);
    try {
        LoadedPreset loaded = presetFromBytes(bytes);
        if (loaded.preset.name.empty())
            loaded.preset.name = path.stem().string();
        for (std::string& warning : loaded.warnings)
            warning.insert(0, inQuotes(path) + ": ");
        return loaded;
    } catch (const Error& error) {
        throw Error("Cannot read the preset " + inQuotes(path) + ". " + error.what());
    }
}

std::string peekPresetName(const Path& path) {
    constexpr int headBytes = 8192;
    std::string head;
    try {
        head = readUpTo(path, headBytes);
    } catch (const Error&) {
        return {};
    }
    std::string name;
    bool isNext = false;
    const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
        if (isNext && event == Json::parse_event_t::value && parsed.is_string())
            name = parsed;
        isNext = depth == 1 && event == Json::parse_event_t::key && parsed == "name";
        return true;
    };
    [[maybe_unused]] const Json cutOff = Json::parse(head.substr(0, head.find("\"voices\"")), watch, false);
    return name;
}

bool hasPresetExtension(const Path& path) {
    constexpr std::array<std::string_view, 5> extensions{".json", ".yaml", ".yml", ".xml", ".vstpreset"};
    return std::ranges::count(extensions, foldedWord(path.extension().string())) > 0;
}

void writePresetFile(const Path& path, const Preset& preset, bool overwrite,
                     const std::function<void()>& beforeCommit) {
    validate(preset);
    writeAtomically(path, indentedText(encodePreset(preset)), overwrite, beforeCommit);
}

} // namespace spectrail
