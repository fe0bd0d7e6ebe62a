#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

namespace spectrail {

/// Parses UTF-8, whatever encoding the text declares. Comments and white space stay in the document, so that it can be
/// written again. Throws Error if the text is not XML, declares entities, or nests deeper than maxPresetNesting.
pugi::xml_document parseXml(std::string_view text);

/// All elements below `parent`, in the order in which they open.
std::vector<pugi::xml_node> elementsBelow(pugi::xml_node parent);

} // namespace spectrail
