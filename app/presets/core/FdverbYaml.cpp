#include "app/presets/core/Fdverb.h"
#include "app/presets/core/FdverbSettings.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/parser.h>

namespace spectrail {
namespace {

/// Collects "section.key" and value from the parser's events. No tree is built, so no alias can multiply.
class YamlFlattener : public YAML::EventHandler {
public:
    FdverbSettings settings;

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}
    void OnNull(const YAML::Mark& /*mark*/, YAML::anchor_t /*anchor*/) override { scalar("null"); }
    void OnAlias(const YAML::Mark& mark, YAML::anchor_t /*anchor*/) override {
        throw Error("Line " + std::to_string(mark.line + 1) +
                    " uses a YAML alias, and presets may have none. Write the value out.");
    }
    void OnScalar(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                  const std::string& value) override {
        scalar(value);
    }
    void OnSequenceStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                         YAML::EmitterStyle::value /*style*/) override {
        enter(true);
    }
    void OnSequenceEnd() override {
        levels_.pop_back();
        scalar("a list");
    }
    void OnMapStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                    YAML::EmitterStyle::value /*style*/) override {
        enter(false);
    }
    void OnMapEnd() override {
        levels_.pop_back();
        if (!levels_.empty())
            levels_.back().key.reset();
    }

private:
    struct Level {
        bool inList = false;
        std::optional<std::string> key;
    };

    void enter(bool list) {
        if (levels_.size() == maxPresetNesting)
            throw nestedTooDeeply();
        levels_.push_back({list || (!levels_.empty() && levels_.back().inList), std::nullopt});
    }

    void scalar(const std::string& text) {
        if (++scalars_ > maxYamlCharacters) // yaml-cpp can repeat an empty node for ever on broken input
            throw Error("It is not valid YAML.");
        if (levels_.empty() || levels_.back().inList)
            return;
        if (!levels_.back().key) {
            levels_.back().key = text.substr(0, 64);
            return;
        }
        std::string path;
        for (const Level& level : levels_)
            path += (path.empty() ? "" : ".") + level.key.value_or("");
        if (foldedWord(levels_.front().key.value_or("")) != "debug")
            settings.emplace_back(path, text);
        levels_.back().key.reset();
    }

    std::vector<Level> levels_;
    int scalars_ = 0;
};

bool isTrue(const std::string& word) {
    return parseValue(parameter("freeze"), word) != 0;
}

std::string patternOf(const std::string& word) {
    if (word == "null" || word == "none" || word.empty())
        return "random";
    return word == "boston_er" ? "boston" : word;
}

FdverbSettings flatten(std::string_view text) {
    std::istringstream stream{std::string(text)};
    YamlFlattener flattener;
    try {
        YAML::Parser(stream).HandleNextDocument(flattener);
    } catch (const YAML::DeepRecursion&) {
        throw nestedTooDeeply();
    } catch (const YAML::Exception& error) {
        throw Error("Line " + std::to_string(error.mark.line + 1) + " is not valid YAML: " + error.msg + ".");
    }
    return std::move(flattener.settings);
}

} // namespace

LoadedPreset presetFromFdverbYaml(std::string_view text) {
    if (std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }) > maxYamlCharacters)
        throw Error("It is not JSON or XML, and is longer than the limit for YAML, " + formatCount(maxYamlCharacters) +
                    " characters.");
    bool frozen = false;
    const std::vector<FdverbKey> keys{
        {"fft.size", "size"},
        {"envelope.env_mode", "mode",
         [&](const std::string& word) {
             frozen = word == "forever";
             return frozen ? "exponential" : word;
         }},
        {"envelope.attack", "attack"},
        {"envelope.decay", "decay"},
        {"envelope.color", "color"},
        {"envelope.tilt", "tilt"},
        {"envelope.shift", "shift"},
        {"envelope.drift", "drift"},
        {"stereo.link", "link"},
        {"stereo.width", "width"},
        {"eq.low_cut", "low-cut"},
        {"eq.high_cut", "high-cut"},
        {"early_reflections.taps", "echoes"},
        {"early_reflections.predelay", "pre-delay"},
        {"early_reflections.taildelay", "tail-delay", [](const std::string& word) { return word == "0" ? "1" : word; }},
        {"early_reflections.decay_scale", "er-decay-scale"},
        {"early_reflections.er2tail_gain", "er-send"},
        {"early_reflections.er_preset", "er-pattern", patternOf},
        {"mix.dry_level", "dry-level"},
        {"mix.er_level", "er-level"},
        {"mix.tail_level", "tail-level"},
        {"foreverb.enabled", "freeze"},
        {"foreverb.freeze_input", "gate", [](const std::string& word) { return isTrue(word) ? "closed" : "open"; }},
    };
    LoadedPreset loaded = presetFromFdverb(flatten(text), keys);
    loaded.preset.voices.front().freeze |= frozen;
    return loaded;
}

} // namespace spectrail
