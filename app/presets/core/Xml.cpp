#include "app/presets/core/Xml.h"

#include "app/presets/LoadedPreset.h"
#include "app/presets/core/Unicode.h"

#include <algorithm>
#include <set>

namespace spectrail {
namespace {

bool isXmlText(std::string_view text) {
    const auto isControl = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; };
    return std::ranges::none_of(text, isControl) && isUtf8(text) && text.find("\uFFFE") == std::string::npos &&
           text.find("\uFFFF") == std::string::npos;
}

/// Throws for what pugixml lets pass. It would also overflow the stack in removing a deeply nested element.
struct XmlCheck : pugi::xml_tree_walker {
    bool for_each(pugi::xml_node& node) override {
        const std::string_view value = node.value();
        if (node.type() == pugi::node_element && depth() >= maxPresetNesting)
            throw nestedTooDeeply();
        if (node.type() == pugi::node_doctype && value.find("<!ENTITY") != std::string_view::npos)
            throw Error("It declares XML entities, and presets may have none.");
        if (node.type() == pugi::node_pcdata && depth() == 0 && !withoutOuterSpace(value).empty())
            throw Error("It has text outside its root element.");
        if (!isXmlText(value) || node.find_attribute([](pugi::xml_attribute a) { return !isXmlText(a.value()); }))
            throw Error("It has a character that XML does not allow.");
        std::set<std::string_view> names;
        for (const pugi::xml_attribute attribute : node.attributes())
            if (!names.insert(attribute.name()).second)
                throw Error(std::string("The attribute ") + attribute.name() + " is there twice. Remove one.");
        return true;
    }
};

} // namespace

pugi::xml_document parseXml(std::string_view text) {
    constexpr unsigned options = (pugi::parse_full | pugi::parse_ws_pcdata | pugi::parse_fragment) & ~pugi::parse_eol;
    pugi::xml_document document;
    const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size(), options, pugi::encoding_utf8);
    XmlCheck check;
    document.traverse(check);
    if (!result)
        throw Error("Line " + std::to_string(std::ranges::count(text.substr(0, result.offset), '\n') + 1) +
                    " is not valid XML: " + result.description() + ".");
    if (document.select_nodes("/*").size() > 1)
        throw Error("It has more than one root element.");
    return document;
}

std::vector<pugi::xml_node> elementsBelow(pugi::xml_node parent) {
    std::vector<pugi::xml_node> elements;
    for (const pugi::xpath_node& found : parent.select_nodes("descendant::*"))
        elements.push_back(found.node());
    return elements;
}

} // namespace spectrail
