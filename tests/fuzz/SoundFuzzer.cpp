// What reads the bytes of sound files and held sounds must survive any of them, and what we write of it must read back
// whole. SPECTRAIL_READER picks the reader: chunks, metadata or held.

#include "app/audio/channels/ChannelChoice.h"
#include "app/audio/channels/Routing.h"
#include "app/audio/files/HeaderRepair.h"
#include "app/audio/files/Headers.h"
#include "app/audio/files/LayoutMarks.h"
#include "app/audio/files/PackedMetadata.h"
#include "app/audio/files/Sniffing.h"
#include "app/audio/metadata/Ixml.h"
#include "app/audio/metadata/LoopTags.h"
#include "app/presets/core/HeldFormat.h"
#include "engine/base/Error.h"

#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>

#include <nlohmann/json.hpp>
#include <unistd.h>

namespace spectrail {
namespace {

void require(bool condition) {
    if (!condition)
        std::abort();
}

const File& fileOf(std::string_view bytes) {
    static const File file = File::nameless(std::filesystem::temp_directory_path());
    require(ftruncate(file.descriptor(), 0) == 0 && file.writeAt(0, bytes.data(), std::ssize(bytes)) == 0);
    return file;
}

void fuzzChunks(std::string_view bytes) {
    const File& file = fileOf(bytes);
    foreignFormatName(file);
    isChainedOgg(file);
    isTruncatedOgg(file);
    lastOggPageFrames(file);
    headerPastDamage(file);
    const std::optional<HeaderRepair> repair = repairedHeader(file);
    if (!listChunks(file)) // the rest would fuzz the codecs
        return;
    const SoundFile sound(file, repair ? repair->header : SoundFile::Header{});
    if (!sound.isOpen())
        return;
    const Layout layout = findLayout(file, "", sound);
    require(layout.count() == sound.info().channels && !layout.description().empty());
    for (const auto& [left, right] : stereoGains(layout))
        require(std::isfinite(left) && std::isfinite(right));
    const Layout same = outputLayout("same", layout, "");
    require(same.isStereo() || Routing(layout, same).dry.size() > 1);
}

void fuzzMetadata(std::string_view bytes) {
    constexpr int rate = 44'100;
    Metadata metadata = readMetadata(fileOf(bytes));
    readTrackNames(fileOf(bytes), 4);
    takeLoopFromTags(metadata, {rate, rate, opusRate});
    followRender(metadata, {.shift = 1000}, rate);
    addCodingHistory(metadata, "T=Fuzzer");
    require(metadata.ixml.empty() || !wellFormedIxml(metadata.ixml).empty());
    const PcmFormat samples{rate, 16, Layout::ambix(4).value_or(Layout())};
    for (const char* name : {"a.wav", "a.aiff", "a.caf"}) {
        const AudioFormat format(name, {});
        const PackedMetadata packed = packMetadata(metadata, format, samples.layout, rate);
        require(!readMetadata(fileOf(headerOf(format.container(), samples, packed.beforeSound, 0))).damaged);
    }
}

void fuzzHeld(std::string_view bytes) {
    // The checksum would stop every mutation, so the levels are also tried without it.
    if (!bytes.starts_with('{')) {
        const HeldSound::Levels levels(bytes.begin(), bytes.end());
        const HeldSound sound({1 << (numberIn(bytes, 0, 1) % 16),
                               static_cast<int>(numberIn(bytes, 1, 2)) * 8,
                               std::bit_cast<float>(static_cast<std::uint32_t>(numberIn(bytes, 3, 4))),
                               {levels, {}}});
        require(decodeHeld(encodeHeld(sound)) == sound);
        sound.envelopesFor(32 << (numberIn(bytes, 7, 1) % 10), 48'000, 1);
        return;
    }
    const HeldSound sound = decodeHeld(parseJson(std::string(bytes)));
    require(decodeHeld(encodeHeld(sound)) == sound);
}

} // namespace
} // namespace spectrail

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace spectrail;
    static const char* const chosen = std::getenv("SPECTRAIL_READER");
    const std::string_view reader = chosen == nullptr ? "" : chosen;
    try {
        (reader == "held" ? fuzzHeld : reader == "chunks" ? fuzzChunks : fuzzMetadata)({data, size});
    } catch (const Error&) {
        require(reader != "metadata"); // which never throws for what a file holds
    }
    return 0;
}
