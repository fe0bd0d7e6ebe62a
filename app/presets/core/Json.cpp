#include "app/presets/core/Json.h"

#include "app/presets/LoadedPreset.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

/// The UTF-16 unit of a leading "\uXXXX", or -1.
int escapedUnit(std::string_view text) {
    unsigned unit = 0;
    if (text.size() < 6 || !text.starts_with("\\u") ||
        std::from_chars(&text[2], &text[5] + 1, unit, 16).ptr != &text[5] + 1)
        return -1;
    return static_cast<int>(unit);
}

/// Rewrites typed JSON as strict JSON, with every token on the line where it was.
class StrictJson {
public:
    explicit StrictJson(std::string_view typed) : rest_(typed) {
        for (skipComments(); !rest_.empty(); skipComments()) {
            if (rest_[0] == '"')
                copyString();
            else if (std::string_view("0123456789.-").find(rest_[0]) != std::string_view::npos)
                copyNumber();
            else
                copySymbol();
        }
    }

    std::string text;

private:
    std::string_view consume(std::size_t count) {
        const std::string_view consumed = rest_.substr(0, count);
        rest_.remove_prefix(consumed.size());
        return consumed;
    }

    void skipComments() {
        const std::string_view skipped = consume(rest_.size() - afterComments(rest_).size());
        text.append(std::ranges::count(skipped, '\n'), '\n');
        if (!skipped.empty())
            text += ' ';
    }

    void copySymbol() {
        const char symbol = consume(1)[0];
        depth_ += symbol == '{' || symbol == '[' ? 1 : (symbol == '}' || symbol == ']' ? -1 : 0);
        if (depth_ > maxPresetNesting)
            throw nestedTooDeeply();
        const std::string_view next = symbol == ',' ? afterComments(rest_) : "";
        text += next.starts_with('}') || next.starts_with(']') ? ' ' : symbol;
    }

    void copyNumber() {
        std::string number(consume(rest_.find_first_not_of("0123456789.-+eE")));
        if (const std::size_t point = number.find('.'); point != std::string::npos) {
            const auto digitAt = [&](std::size_t at) {
                return at < number.size() && number[at] >= '0' && number[at] <= '9';
            };
            if (digitAt(point - 1) != digitAt(point + 1))
                number.insert(digitAt(point - 1) ? point + 1 : point, "0");
        }
        text += number;
    }

    void copyString() {
        std::size_t lineBreaks = 0;
        text += consume(1);
        while (!rest_.empty() && rest_[0] != '"') {
            if (rest_[0] == '\\') {
                copyEscape();
            } else if (const auto byte = static_cast<unsigned char>(consume(1)[0]); byte < ' ') {
                text.append("\\u00").append(1, "01"[byte / 16]).append(1, "0123456789abcdef"[byte % 16]);
                lineBreaks += byte == '\n' ? 1 : 0;
            } else {
                text += static_cast<char>(byte);
            }
        }
        if (!rest_.empty())
            text.append(consume(1)).append(lineBreaks, '\n');
    }

    void copyEscape() {
        const int unit = escapedUnit(rest_);
        if (unit >> 10 == 0xD800 >> 10 && escapedUnit(rest_.substr(6)) >> 10 == 0xDC00 >> 10) {
            text += consume(12);
        } else if (unit >> 11 == 0xD800 >> 11) { // half of a surrogate pair
            consume(6);
            text += "\\ufffd";
        } else if (rest_.size() > 1 && std::string_view("\"\\/bfnrtu").find(rest_[1]) != std::string_view::npos) {
            text += consume(2);
        } else {
            consume(1);
        }
    }

    std::string_view rest_;
    int depth_ = 0;
};

Error syntaxError(const std::string& text, const Json::parse_error& error) {
    const auto line = std::ranges::count(text.substr(0, error.byte - 1), '\n') + 1;
    std::string cause = error.what(); // "[id] parse error at line 1, column 2: context - cause; last read: ..."
    cause = cause.substr(0, cause.find("; last read"));
    return Error{"Line " + std::to_string(line) + " is not valid JSON: " + cause.substr(cause.find(" - ") + 3) + "."};
}

} // namespace

std::string_view afterComments(std::string_view text) {
    for (;;) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
        if (text.starts_with("//") || text.starts_with('#'))
            text.remove_prefix(std::min(text.find('\n'), text.size()));
        else if (text.starts_with("/*"))
            text.remove_prefix(std::min(text.find("*/", 2), text.size() - 2) + 2);
        else
            return text;
    }
}

Json parseJson(std::string_view text) {
    const std::string strict = StrictJson(text).text;
    Json json;
    try {
        json = Json::parse(strict);
    } catch (const Json::parse_error& error) {
        throw syntaxError(strict, error);
    } catch (const Json::out_of_range&) {
        throw Error("It is not valid JSON: one of its numbers is too large to hold.");
    }
    if (!json.is_object())
        throw Error("It must be one JSON object, in braces, and not a list.");
    return json;
}

std::string indentedText(const Json& json) {
    return json.dump(4, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string compactText(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json jsonNumber(double value) {
    return value == std::trunc(value) && std::abs(value) < 0x1p53 ? Json(static_cast<std::int64_t>(value))
                                                                  : Json(value);
}

} // namespace spectrail
