#include "app/audio/render/EmbeddedPreset.h"

#include "app/audio/metadata/Chunks.h"
#include "app/presets/core/PresetFormat.h"
#include "app/presets/core/PresetStorage.h"
#include "app/system/Audience.h"

#include <algorithm>
#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

constexpr int embeddedFormatVersion = 1;

Performance decodePerformance(const std::string& text, std::vector<std::string>& warnings) {
    const Json json = parseJson(text);
    if (json.at("version").get<double>() > embeddedFormatVersion)
        throw Error("A newer version of Spectrail wrote it.");
    LoadedPreset loaded = decodePreset(json.at("preset"));
    warnings.insert(warnings.end(), loaded.warnings.begin(), loaded.warnings.end());
    Performance performance{std::move(loaded.preset)};
    for (const Json& curve : json.at("automation"))
        performance.automation.push_back(parseAutomation(curve.get<std::string>()));
    if (json.contains("stretch")) {
        const Json& factor = json.at("stretch").at("factor");
        performance.stretch.factor = factor == "still" ? 1 : std::clamp(factor.get<double>(), 1.0, Stretch::mostFactor);
        if (factor == "still")
            warnings.emplace_back(
                "The preset's file was made at Still, which only the window has. This is its preset without that.");
        for (const Json& assignment : json.at("stretch").at("set"))
            performance.stretch.assign(assignment.get<std::string>());
    }
    return performance;
}

} // namespace

Metadata metadataOf(const Performance& performance) {
    return {.preset = embeddedTextOf(performance, nullptr)};
}

std::string embeddedTextOf(const Performance& performance, const Json& options) {
    Json curves = Json::array();
    for (const Automation& automation : performance.automation)
        curves.push_back(automationText(automation));
    Json json{{"version", embeddedFormatVersion}, {"preset", encodePreset(performance.preset)}, {"automation", curves}};
    if (const Stretch& stretch = performance.stretch; stretch.acts())
        json["stretch"] = {{"factor", stretch.isStill() ? Json("still") : Json(stretch.factor)},
                           {"set", stretch.assignments()}};
    if (!options.is_null())
        json["options"] = options;
    return compactText(json);
}

bool isSoundFile(const Path& path) {
    try {
        const File file = File::openToRead(path);
        const std::string head = file.bytesAt(0, 4);
        return head == "fLaC" || head == "OggS" || head.starts_with("ID3") || head.starts_with("\xFF\xFB") ||
               listChunks(file);
    } catch (const Error&) {
        return false;
    }
}

Performance readEmbeddedPerformance(const Path& path, std::vector<std::string>& warnings) {
    const std::string text = readMetadata(File::openToRead(path)).preset;
    if (text.empty())
        throw Error(inQuotes(path) + " holds no preset. Only the WAV and FLAC files that Spectrail writes do.");
    const std::string failure = "Cannot read the preset in " + inQuotes(path) + ". ";
    try {
        return decodePerformance(text, warnings);
    } catch (const Error& error) {
        throw Error(failure + error.what());
    } catch (const Json::exception&) {
        throw Error(failure + "It is damaged.");
    }
}

LoadedPreset readAnyPreset(const Path& path) {
    if (!isSoundFile(path))
        return readPresetFile(path);
    LoadedPreset loaded;
    Performance performance = readEmbeddedPerformance(path, loaded.warnings);
    loaded.preset = std::move(performance.preset);
    if (!performance.automation.empty() || performance.stretch.acts())
        loaded.warnings.push_back(inQuotes(path) + " was made with " +
                                  (performance.automation.empty() ? "a stretch" : "automation") +
                                  byAudience(", which only the first --preset of spectrail-cli brings back", "") +
                                  ". This is its preset without it.");
    return loaded;
}

} // namespace spectrail
