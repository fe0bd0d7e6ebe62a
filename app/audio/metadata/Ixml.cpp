#include "app/audio/metadata/Ixml.h"

#include "app/presets/core/Unicode.h"
#include "app/presets/core/Xml.h"
#include "engine/base/Error.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <map>
#include <sstream>
#include <utility>

namespace spectrail {
namespace {

constexpr std::ptrdiff_t mostIxmlTags = 200'000;
constexpr std::string_view utf8Declaration = R"(<?xml version="1.0" encoding="UTF-8"?>)";

/// Decodes each field by itself, since programs with different encodings may have edited one document.
std::string ixmlAsUtf8(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
        bytes.substr(0, 2).find('\0') != std::string::npos)
        return utf8FromBytes(bytes);
    bytes = bytes.substr(0, bytes.find('\0'));
    std::string text;
    for (std::size_t at = bytes.find('<'), end = 0; at < bytes.size(); at = end) {
        end = std::min(bytes.find('<', at + 1), bytes.size());
        text += utf8FromField(bytes.substr(at, end - at));
    }
    return text;
}

bool canStartTag(char next) {
    return (next & 0x80) != 0 || ((next | 0x20) >= 'a' && (next | 0x20) <= 'z') ||
           std::string_view("/_:?!").find(next) != std::string::npos;
}

/// Mends what recorders get wrong: it escapes each "<" that cannot start a tag, blanks control characters, and drops
/// whatever follows the root. The parser itself accepts a bare "&".
std::string mendedIxml(std::string_view xml) {
    std::string mended;
    for (std::size_t bytes = 0; !xml.empty(); xml.remove_prefix(bytes)) {
        if (constexpr std::string_view rootEnd = "</BWFXML"; xml.starts_with(rootEnd)) {
            const std::size_t last = xml.find_first_not_of(" \t\r\n", rootEnd.size());
            if (last != std::string::npos && xml[last] == '>')
                xml = xml.substr(0, last + 1);
        }
        const std::string_view closing = xml.starts_with("<![CDATA[") ? "]]>" : xml.starts_with("<!--") ? "-->" : "";
        bytes = closing.empty() ? 1 : std::min(xml.find(closing), xml.size() - 3) + 3;
        mended += xml[0] == '<' && (xml.size() == 1 || !canStartTag(xml[1])) ? "&lt;" : xml.substr(0, bytes);
    }
    std::ranges::replace_if(
        mended, [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; }, ' ');
    if (const std::size_t end = mended.find("?>"); mended.starts_with("<?xml ") && end != std::string::npos)
        mended.replace(0, end + 2, utf8Declaration);
    return mended;
}

std::string ixmlTextOf(const pugi::xml_document& document) {
    std::ostringstream text;
    document.save(text, "", pugi::format_raw | pugi::format_no_declaration | pugi::format_no_empty_element_tags);
    return text.str();
}

/// Joins the element's text and CDATA sections.
std::string contentOf(pugi::xml_node element) {
    std::string text;
    for (const pugi::xml_node child : element.children())
        if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata)
            text += child.value();
    return text;
}

std::string fieldOf(pugi::xml_node element, const char* name) {
    return std::string(withoutOuterSpace(contentOf(element.child(name))));
}

long numberOf(pugi::xml_node element) {
    return std::strtol(contentOf(element).c_str(), nullptr, 10);
}

/// Calls `edit` for each element with one of these names, and returns whether there were any. An element comes before
/// its parent, so `edit` may remove it.
bool editElements(std::string& ixml, std::initializer_list<std::string_view> names,
                  const std::function<void(pugi::xml_node)>& edit) {
    const pugi::xml_document document = parseXml(ixml);
    std::vector<pugi::xml_node> elements = elementsBelow(document.document_element());
    std::erase_if(elements, [&](pugi::xml_node element) { return std::ranges::count(names, element.name()) == 0; });
    std::for_each(elements.rbegin(), elements.rend(), edit);
    ixml = ixmlTextOf(document);
    return !elements.empty();
}

bool dropElements(std::string& ixml, std::initializer_list<std::string_view> names) {
    return editElements(ixml, names, [](pugi::xml_node element) { element.parent().remove_child(element); });
}

} // namespace

std::string wellFormedIxml(std::string_view bytes) {
    try {
        const std::string ixml = mendedIxml(withoutOuterSpace(ixmlAsUtf8(bytes)));
        if (std::ranges::count(ixml, '<') > mostIxmlTags)
            return {};
        const pugi::xml_document document = parseXml(ixml);
        const pugi::xml_node root = document.document_element();
        return root == document.child("BWFXML") && root == document.last_child() ? ixmlTextOf(document) : "";
    } catch (const Error&) {
        return {};
    }
}

std::vector<IxmlTrack> tracksInIxml(const std::string& ixml, int channels) {
    const pugi::xml_document document = parseXml(ixml);
    std::multimap<long, pugi::xml_node> byInput;
    for (const pugi::xpath_node& track : document.select_nodes("/descendant::TRACK[*]"))
        byInput.emplace(numberOf(track.node().child("CHANNEL_INDEX")), track.node());

    // INTERLEAVE_INDEX is the place in the file, from 1. Without it the order is that of the recorder's inputs.
    std::vector<IxmlTrack> tracks(channels);
    long rank = 0;
    for (const auto& [input, track] : byInput) {
        const long index = numberOf(track.child("INTERLEAVE_INDEX"));
        if (const long place = index > 0 ? index - 1 : rank; place < channels)
            tracks[place] = {fieldOf(track, "NAME"), fieldOf(track, "FUNCTION")};
        ++rank;
    }
    return tracks;
}

void addIxmlTracks(std::string& ixml, const std::vector<IxmlTrack>& tracks) {
    pugi::xml_document document = parseXml(ixml);
    if (elementsBelow(document.document_element()).empty())
        document = parseXml(std::string(utf8Declaration) + "<BWFXML><IXML_VERSION>2.10</IXML_VERSION></BWFXML>");
    pugi::xml_node list = document.document_element().append_child("TRACK_LIST");
    list.append_child("TRACK_COUNT").text() = tracks.size();
    for (std::size_t index = 0; index < tracks.size(); ++index) {
        pugi::xml_node track = list.append_child("TRACK");
        track.append_child("CHANNEL_INDEX").text() = index + 1;
        track.append_child("INTERLEAVE_INDEX").text() = index + 1;
        track.append_child("NAME").text() = tracks[index].name.c_str();
        if (!tracks[index].function.empty())
            track.append_child("FUNCTION").text() = tracks[index].function.c_str();
    }
    ixml = ixmlTextOf(document);
}

void dropStaleIxml(std::string& ixml, bool positionsMove, std::set<std::string>& leftOut) {
    dropElements(ixml, {"AUDIO_BIT_DEPTH", "channelConfig", "ambisonicFormat", "ambisonicChnOrder", "ambisonicNorm",
                        "FILE_UID", "FAMILY_UID", "PARENT_UID", "BWF_UMID", "BWF_ORIGINATOR_REFERENCE"});
    if (dropElements(ixml, {"TRACK_LIST"}))
        leftOut.insert(trackListName);
    // Names in lower case are those of the ASWG extension.
    if (dropElements(ixml, {"LOUDNESS", "BWF_LOUDNESS_VALUE", "BWF_LOUDNESS_RANGE", "BWF_MAX_TRUE_PEAK_LEVEL",
                            "BWF_MAX_MOMENTARY_LOUDNESS", "BWF_MAX_SHORT_TERM_LOUDNESS", "loudness", "loudnessRange",
                            "maxPeak", "rmsPower"}))
        leftOut.insert("loudness values");
    if (positionsMove && dropElements(ixml, {"SYNC_POINT_LIST"}))
        leftOut.insert("iXML's sync points");
}

void moveIxmlTimestamps(std::string& ixml, const std::function<Position(Position)>& move) {
    const pugi::xml_document document = parseXml(ixml);
    const auto wordOf = [&](std::string_view name) -> Position {
        return static_cast<std::uint32_t>(
            numberOf(document.find_node([&](pugi::xml_node node) { return name == node.name(); })));
    };
    for (const auto& [high, low] : {std::pair{"BWF_TIME_REFERENCE_HIGH", "BWF_TIME_REFERENCE_LOW"},
                                    {"TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI", "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO"}}) {
        const Position moved = move(((wordOf(high) & 0xFFFFFF) << 32) + wordOf(low));
        editIxmlText(ixml, high, [&](const std::string& /*former*/) { return std::to_string(moved >> 32); });
        editIxmlText(ixml, low, [&](const std::string& /*former*/) { return std::to_string(moved & 0xFFFFFFFF); });
    }
}

void editIxmlText(std::string& ixml, std::string_view name,
                  const std::function<std::string(const std::string&)>& edit) {
    editElements(ixml, {name}, [&](pugi::xml_node element) {
        const std::string text = edit(contentOf(element));
        element.remove_children();
        element.text() = text.c_str();
    });
}

} // namespace spectrail
