#pragma once

// Numbers and text in the bytes of a file.

#include <cstdint>
#include <string>
#include <string_view>

namespace spectrail {

enum class ByteOrder { Little, Big };

/// The number in `bytes` bytes from `at` on. What lies past the end counts as 0.
inline std::int64_t numberIn(std::string_view text, std::size_t at, int bytes, ByteOrder order = ByteOrder::Little) {
    std::uint64_t number = 0;
    for (int index = 0; index < bytes && at + index < text.size(); ++index)
        number |= std::uint64_t{static_cast<unsigned char>(text[at + index])}
                  << (8 * (order == ByteOrder::Little ? index : bytes - 1 - index));
    return static_cast<std::int64_t>(number);
}

inline std::string bytesOf(std::int64_t number, int bytes, ByteOrder order = ByteOrder::Little) {
    std::string text(bytes, '\0');
    for (int index = 0; index < bytes; ++index)
        text[order == ByteOrder::Little ? index : bytes - 1 - index] = static_cast<char>(number >> (8 * index));
    return text;
}

inline std::int64_t bigNumberIn(std::string_view text, std::size_t at, int bytes) {
    return numberIn(text, at, bytes, ByteOrder::Big);
}
inline std::string bigBytesOf(std::int64_t number, int bytes) {
    return bytesOf(number, bytes, ByteOrder::Big);
}

/// At most `bytes` of the text, and never part of a UTF-8 sequence.
inline std::string_view shortened(std::string_view text, std::size_t bytes) {
    while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80)
        --bytes;
    return text.substr(0, bytes);
}

} // namespace spectrail
