#include "app/audio/metadata/Ixml.h"

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <optional>
#include <utility>

namespace spectrail {
namespace {

/// Offsets into the text: `<NAME>` is from `start` to `body`, and `</NAME>` from `bodyEnd` to `end`.
struct IxmlElement {
    std::size_t start;
    std::size_t body;
    std::size_t bodyEnd;
    std::size_t end;
};

std::optional<IxmlElement> findElement(const std::string& ixml, const std::string& name, std::size_t from = 0) {
    const std::size_t start = ixml.find("<" + name + ">", from);
    const std::size_t bodyEnd = ixml.find("</" + name + ">", start);
    if (bodyEnd == std::string::npos)
        return std::nullopt;
    return IxmlElement{start, start + name.size() + 2, bodyEnd, bodyEnd + name.size() + 3};
}

/// Returns whether there were any.
bool dropElements(std::string& ixml, std::initializer_list<const char*> names) {
    const std::size_t before = ixml.size();
    for (const char* name : names) {
        std::string kept;
        std::size_t from = 0;
        for (std::optional<IxmlElement> found; (found = findElement(ixml, name, from)); from = found->end)
            kept.append(ixml, from, found->start - from);
        ixml = kept.append(ixml, from);
    }
    return ixml.size() < before;
}

void setElement(std::string& ixml, const std::string& name, Position value) {
    if (const std::optional<IxmlElement> found = findElement(ixml, name))
        ixml.replace(found->body, found->bodyEnd - found->body, std::to_string(value));
}

} // namespace

bool isWholeIxml(const std::string& ixml) {
    return ixml.find("</BWFXML>", ixml.find("<BWFXML")) != std::string::npos;
}

void dropStaleIxml(std::string& ixml, bool positionsMove, std::set<std::string>& leftOut) {
    dropElements(ixml, {"AUDIO_BIT_DEPTH", "channelConfig"});
    if (dropElements(ixml, {"TRACK_LIST"}))
        leftOut.insert("the track list");
    if (dropElements(ixml, {"LOUDNESS", "BWF_LOUDNESS_VALUE", "BWF_LOUDNESS_RANGE", "BWF_MAX_TRUE_PEAK_LEVEL",
                            "BWF_MAX_MOMENTARY_LOUDNESS", "BWF_MAX_SHORT_TERM_LOUDNESS", "loudness", "loudnessRange",
                            "maxPeak", "rmsPower"})) // the last four are in the ASWG extension
        leftOut.insert("loudness values");
    if (positionsMove && dropElements(ixml, {"SYNC_POINT_LIST"}))
        leftOut.insert("iXML's sync points");
}

void moveIxmlTimestamps(std::string& ixml, const std::function<Position(Position)>& move) {
    const auto numberOf = [&](const char* name) -> Position {
        const std::optional<IxmlElement> found = findElement(ixml, name);
        return found ? static_cast<std::uint32_t>(std::strtoll(ixml.c_str() + found->body, nullptr, 10)) : 0;
    };
    for (const auto& [high, low] : {std::pair{"BWF_TIME_REFERENCE_HIGH", "BWF_TIME_REFERENCE_LOW"},
                                    {"TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI", "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO"}}) {
        const Position moved = move(((numberOf(high) & 0xFFFFFF) << 32) + numberOf(low));
        setElement(ixml, high, moved >> 32);
        setElement(ixml, low, moved & 0xFFFFFFFF);
    }
}

} // namespace spectrail
