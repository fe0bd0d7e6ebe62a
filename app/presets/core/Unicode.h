#pragma once

#include <string>
#include <string_view>

namespace spectrail {

/// UTF-8 from text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252
/// where an XML declaration says so. Line ends become LF. Throws an Error that names the line where the encoding is
/// unknown.
std::string utf8FromBytes(std::string_view bytes);

/// A field of a format that names no encoding: UTF-8 if it is that, and otherwise Windows-1252.
std::string utf8FromField(std::string_view bytes);

bool isUtf8(std::string_view text);

/// `text` without the white space, of any script, at its ends.
std::string_view withoutOuterSpace(std::string_view text);

/// The number of code points. A byte that is not UTF-8 counts as one.
std::size_t characterCount(std::string_view text);

/// The result is equal for names that differ only in letter case or in how their accents are composed.
std::string caseFolded(std::string_view name);

/// As caseFolded, but white space at the ends makes no difference either.
std::string comparableName(std::string_view name);

} // namespace spectrail
