#pragma once

// JSON as people type it.

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace spectrail {

using Json = nlohmann::json;

/// Reads one object from UTF-8. It may have comments, trailing commas, numbers such as ".5", and line breaks and
/// stray backslashes in its strings. Throws an Error that names the line, or the limit that the text is past.
Json parseJson(std::string_view text);

/// `text` from its first character that is neither white space nor part of a comment.
std::string_view afterComments(std::string_view text);

/// Bytes that are not UTF-8 become U+FFFD.
std::string indentedText(const Json& json);
std::string compactText(const Json& json);

/// A whole number is written without a fraction.
Json jsonNumber(double value);

} // namespace spectrail
