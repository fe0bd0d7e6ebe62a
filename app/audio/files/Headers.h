#pragma once

#include "app/audio/files/AudioFormat.h"
#include "app/audio/metadata/Chunks.h"

#include <cstdint>
#include <optional>
#include <string>

namespace spectrail {

// The headers of the files that we write. libsndfile writes no labels, regions or AIFF loops, few layouts, and no WAV
// to a pipe, so it writes only their samples.

struct PcmFormat {
    int sampleRate = 48'000;
    int integerBits = 0; ///< 0 for float
    Layout layout = {};

    int bits() const { return integerBits == 0 ? 32 : integerBits; }
    int frameBytes() const { return layout.count() * bits() / 8; }
};

/// What follows the format's number in the GUID of a WAV file that holds FuMa.
inline constexpr std::string_view fumaGuidEnd("\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0", 12);

/// The body of a WAV file's format chunk.
std::string wavFormatOf(const PcmFormat& format);

/// All of a WAV, AIFF or CAF file that comes before its sound, with `otherChunks` in it. Its length does not depend on
/// `soundBytes`, which only WAV can do without. WAV and AIFF count a byte of padding after an odd number.
std::string headerOf(AudioFormat::Container container, const PcmFormat& format, std::string_view otherChunks,
                     std::optional<std::int64_t> soundBytes);

} // namespace spectrail
