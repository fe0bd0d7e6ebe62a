#include "app/presets/core/Unicode.h"

#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include <utf8proc.h>

namespace spectrail {
namespace {

using namespace std::string_view_literals;

constexpr std::int32_t replacementCharacter = 0xFFFD;

struct Character {
    std::int32_t code = -1; ///< negative for a byte that is not UTF-8
    std::size_t bytes = 1;
};

Character firstCharacter(std::string_view text) {
    std::int32_t code = -1;
    const auto bytes = utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text), &code);
    return bytes > 0 ? Character{code, static_cast<std::size_t>(bytes)} : Character{};
}

void appendCharacter(std::string& text, std::int32_t code) {
    std::array<std::uint8_t, 4> bytes{};
    const auto count = utf8proc_encode_char(utf8proc_codepoint_valid(code) ? code : replacementCharacter, bytes.data());
    text.append(bytes.begin(), bytes.begin() + count);
}

std::string fromWindows1252(std::string_view bytes) {
    constexpr const char16_t* from128 = u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
    std::string text;
    for (const unsigned char byte : bytes)
        appendCharacter(text, byte >= 128 && byte < 160 ? from128[byte - 128] : byte);
    return text;
}

/// UTF-16 or UTF-32, by the size of a unit.
std::string fromUnits(std::string_view bytes, std::size_t unitBytes, bool bigEndian) {
    const auto unitAt = [&](std::size_t at) {
        std::uint32_t unit = 0;
        for (std::size_t index = 0; index < unitBytes && at + unitBytes <= bytes.size(); ++index)
            unit = unit << 8 | static_cast<std::uint8_t>(bytes[at + (bigEndian ? index : unitBytes - 1 - index)]);
        return static_cast<std::int32_t>(unit);
    };
    std::string text;
    for (std::size_t at = 0; at + unitBytes <= bytes.size(); at += unitBytes) {
        std::int32_t code = unitAt(at);
        if (code >> 10 == 0xD800 >> 10 && unitAt(at + unitBytes) >> 10 == 0xDC00 >> 10) {
            at += unitBytes;
            code = 0x10000 + ((code & 0x3FF) << 10) + (unitAt(at) & 0x3FF);
        }
        appendCharacter(text, code);
    }
    return text;
}

bool declaresLatin1(std::string_view bytes) {
    std::string declaration = foldedWord(bytes.substr(0, std::min<std::size_t>(bytes.find('>'), 200)));
    std::erase_if(declaration, [](char c) { return " \t\r\n"sv.find(c) != std::string_view::npos; });
    std::ranges::replace(declaration, '\'', '"');
    return declaration.starts_with("<?xml") &&
           std::ranges::any_of(std::array{"iso-8859-1", "latin-1", "latin1", "windows-1252"}, [&](const char* name) {
               return declaration.find("encoding=\"" + std::string(name) + "\"") != std::string::npos;
           });
}

std::string transcoded(std::string_view bytes) {
    // Every format starts with an ASCII character, so without a mark the zeros around it give a wide encoding away.
    const auto zeroAt = [&](std::size_t index) { return index < bytes.size() && bytes[index] == '\0'; };
    if (bytes.starts_with("\xFF\xFE"))
        return fromUnits(bytes, zeroAt(2) && zeroAt(3) ? 4 : 2, false);
    if (bytes.starts_with("\xFE\xFF") || zeroAt(0))
        return fromUnits(bytes, zeroAt(1) ? 4 : 2, true);
    if (zeroAt(1))
        return fromUnits(bytes, zeroAt(2) ? 4 : 2, false);
    return declaresLatin1(bytes) ? fromWindows1252(bytes) : std::string(bytes);
}

/// Whether `rest` is the beginning of a character that the end of the file cut short.
bool isCutShort(std::string_view rest) {
    const auto lead = static_cast<std::uint8_t>(rest[0]);
    return lead >= 0xC2 && lead <= 0xF4 && std::ssize(rest) < utf8proc_utf8class[lead] &&
           std::ranges::all_of(rest.substr(1), [](char byte) { return (byte & 0xC0) == 0x80; });
}

bool isWhiteSpace(std::int32_t code) {
    const utf8proc_category_t category = utf8proc_category(code);
    return (code >= '\t' && code <= '\r') || code == 0x85 || category == UTF8PROC_CATEGORY_ZS ||
           category == UTF8PROC_CATEGORY_ZL || category == UTF8PROC_CATEGORY_ZP;
}

} // namespace

std::string utf8FromBytes(std::string_view bytes) {
    const std::string source = transcoded(bytes);
    std::string text;
    for (std::string_view rest = source; !rest.empty() && !isCutShort(rest);) {
        const Character character = firstCharacter(rest);
        if (character.code < 0)
            throw Error("Line " + std::to_string(std::ranges::count(text, '\n') + 1) +
                        " is neither UTF-8 nor UTF-16. If this is a preset, save it again as UTF-8.");
        const bool isMark = text.empty() && character.code == 0xFEFF;
        if (!isMark && !rest.starts_with("\r\n"))
            text += character.code == '\r' ? "\n" : rest.substr(0, character.bytes);
        rest.remove_prefix(character.bytes);
    }
    text.erase(text.find_last_not_of("\0\x1A"sv) + 1); // padding, and the end mark of DOS
    return text;
}

std::string utf8FromField(std::string_view bytes) {
    bool hasWideCharacters = false;
    for (std::string_view rest = bytes; !rest.empty();) {
        const Character character = firstCharacter(rest);
        if (character.code < 0) // a field of a fixed length may end inside a character
            return hasWideCharacters && isCutShort(rest) ? std::string(bytes.substr(0, bytes.size() - rest.size()))
                                                         : fromWindows1252(bytes);
        hasWideCharacters = hasWideCharacters || character.bytes > 1;
        rest.remove_prefix(character.bytes);
    }
    return std::string(bytes);
}

std::string_view withoutOuterSpace(std::string_view text) {
    std::size_t begin = text.size();
    std::size_t end = text.size();
    for (std::size_t at = 0; at < text.size();) {
        const Character character = firstCharacter(text.substr(at));
        if (!isWhiteSpace(character.code)) {
            begin = std::min(begin, at);
            end = at + character.bytes;
        }
        at += character.bytes;
    }
    return text.substr(begin, end - begin);
}

std::size_t characterCount(std::string_view text) {
    std::size_t count = 0;
    for (; !text.empty(); ++count)
        text.remove_prefix(firstCharacter(text).bytes);
    return count;
}

std::string comparableName(std::string_view name) {
    return caseFolded(withoutOuterSpace(name));
}

std::string caseFolded(std::string_view name) {
    std::uint8_t* bytes = nullptr;
    const auto count = utf8proc_map(reinterpret_cast<const std::uint8_t*>(name.data()), std::ssize(name), &bytes,
                                    static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<std::uint8_t, void (*)(void*)> owner(bytes, std::free);
    std::string folded;
    // Letter by letter: full case folding would take "Maße" and "Masse" for one name.
    for (auto rest = count < 0 ? name : std::string_view(reinterpret_cast<char*>(bytes), count); !rest.empty();) {
        const Character character = firstCharacter(rest);
        appendCharacter(folded, utf8proc_tolower(utf8proc_toupper(character.code)));
        rest.remove_prefix(character.bytes);
    }
    return folded;
}

} // namespace spectrail
