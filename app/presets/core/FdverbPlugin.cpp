#include "app/presets/core/Fdverb.h"
#include "app/presets/core/FdverbSettings.h"
#include "app/presets/core/Unicode.h"
#include "app/presets/core/Xml.h"
#include "app/system/Bytes.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace spectrail {
namespace {

/// The plug-in stores every value as a float, so a count can read 17.999999.
double wholeValue(const std::string& text, double min, double max) {
    return std::round(parseValue({.key = "the value", .min = min, .max = max}, text));
}

std::string rounded(const std::string& text) {
    return formatExact(wholeValue(text, -1e9, 1e9));
}

auto either(const char* zero, const char* one) {
    return [=](const std::string& text) { return std::string(wholeValue(text, 0, 1) == 0 ? zero : one); };
}

/// Ignores letter case and a namespace prefix.
bool isNamed(std::string_view name, std::string_view lowerCase) {
    return foldedWord(name.substr(name.rfind(':') + 1)) == lowerCase;
}

std::string attributeOf(pugi::xml_node element, std::string_view lowerCase) {
    return element.find_attribute([&](pugi::xml_attribute found) { return isNamed(found.name(), lowerCase); }).value();
}

/// Bounds-checked access to a binary file.
std::string_view bytesAt(std::string_view bytes, std::uint64_t offset, std::uint64_t count) {
    if (offset > bytes.size() || count > bytes.size() - offset)
        throw Error("This VST3 preset is cut short or damaged. Export it again from the host.");
    return bytes.substr(offset, count);
}

std::uint64_t littleEndianAt(std::string_view bytes, std::uint64_t offset, int count) {
    return static_cast<std::uint64_t>(numberIn(bytesAt(bytes, offset, count), 0, count));
}

} // namespace

LoadedPreset presetFromFdverbXml(std::string_view text) {
    const pugi::xml_document document = parseXml(text);
    std::string name;
    FdverbSettings settings;
    for (const pugi::xml_node element : elementsBelow(document))
        if (isNamed(element.name(), "parameters"))
            name = attributeOf(element, "presetname");
        else if (isNamed(element.name(), "param"))
            settings.emplace_back(attributeOf(element, "id"), attributeOf(element, "value"));

    const std::vector<FdverbKey> keys{
        {"FFTSIZE", "size",
         [](const std::string& index) { return formatExact(32 * std::exp2(wholeValue(index, 0, 17))); }},
        {"ENVMODE", "mode", either("exponential", "arithmetic")},
        {"DECAY", "decay"},
        {"TILT", "tilt"},
        {"COLOR", "color"},
        {"SHIFT", "shift", rounded},
        {"DRIFT", "drift", rounded},
        {"FREEZE", "freeze", either("off", "on")},
        {"FREEZEINPUT", "gate", either("open", "closed")},
        {"LOWCUT", "low-cut"},
        {"HIGHCUT", "high-cut"},
        {"WIDTH", "width"},
        {"LINK", "link", either("off", "on")},
        {"ERTAPS", "echoes", rounded},
        {"PREDELAY", "pre-delay"},
        {"TAILDELAY", "tail-delay", [](const std::string& ms) { return ms == "0" || ms == "0.0" ? "1" : ms; }},
        {"ERLEVEL", "er-level"},
        {"TAIL", "tail-level"},
        {"DRY", "dry-level"},
    };
    LoadedPreset loaded = presetFromFdverb(settings, keys);
    loaded.preset.name = name;
    return loaded;
}

LoadedPreset presetFromVstPreset(std::string_view bytes) {
    constexpr std::uint64_t listOffsetAt = 40; // after the magic, a version and a class id
    constexpr std::uint64_t entryBytes = 20;   // an id, an offset and a size
    const std::uint64_t listAt = littleEndianAt(bytes, listOffsetAt, 8);
    const std::string_view list = bytesAt(bytes, listAt, bytes.size() - listAt);
    for (std::uint64_t entry = 0; entry < littleEndianAt(list, 4, 4); ++entry) {
        const std::uint64_t at = 8 + entry * entryBytes;
        if (bytesAt(list, at, 4) != "Comp")
            continue;
        const std::string_view chunk =
            bytesAt(bytes, littleEndianAt(list, at + 4, 8), littleEndianAt(list, at + 12, 8));
        if (chunk.starts_with("VC2!"))
            return presetFromFdverbXml(utf8FromBytes(bytesAt(chunk, 8, littleEndianAt(chunk, 4, 4))));
    }
    throw Error("This VST3 preset is not one of FDverb's.");
}

} // namespace spectrail
