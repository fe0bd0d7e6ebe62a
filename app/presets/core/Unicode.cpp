#include "app/presets/core/Unicode.h"

#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include <iconv.h>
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

/// Converts to UTF-8 from an `encoding` whose code units have `unitBytes`. A unit that iconv refuses becomes U+FFFD,
/// but the five bytes that glibc's Windows-1252 leaves undefined keep their numbers, as they do on Windows.
std::string utf8From(const char* encoding, std::size_t unitBytes, std::string_view bytes) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw Error(std::string("This system's iconv cannot convert ") + encoding + ".");
    const std::unique_ptr<void, int (*)(iconv_t)> owner(converter, iconv_close);
    std::string text;
    std::array<char, 4096> block{};
    char* in = const_cast<char*>(bytes.data()); // iconv does not write to it
    for (std::size_t left = bytes.size(); left >= unitBytes;) {
        char* out = block.data();
        std::size_t room = block.size();
        const bool refused = iconv(converter, &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
        text.append(block.data(), out);
        if (refused && left >= unitBytes) {
            appendCharacter(text, unitBytes == 1 ? static_cast<std::uint8_t>(*in) : replacementCharacter);
            in += unitBytes;
            left -= unitBytes;
        }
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
        return zeroAt(2) && zeroAt(3) ? utf8From("UTF-32LE", 4, bytes) : utf8From("UTF-16LE", 2, bytes);
    if (bytes.starts_with("\xFE\xFF") || zeroAt(0))
        return zeroAt(1) ? utf8From("UTF-32BE", 4, bytes) : utf8From("UTF-16BE", 2, bytes);
    if (zeroAt(1))
        return zeroAt(2) ? utf8From("UTF-32LE", 4, bytes) : utf8From("UTF-16LE", 2, bytes);
    return declaresLatin1(bytes) ? utf8From("WINDOWS-1252", 1, bytes) : std::string(bytes);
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
                                                         : utf8From("WINDOWS-1252", 1, bytes);
        hasWideCharacters = hasWideCharacters || character.bytes > 1;
        rest.remove_prefix(character.bytes);
    }
    return std::string(bytes);
}

bool isUtf8(std::string_view text) {
    return utf8FromField(text) == text;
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
