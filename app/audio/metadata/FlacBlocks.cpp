#include "app/audio/metadata/FlacBlocks.h"

#include "app/audio/files/Chunks.h"
#include "app/audio/metadata/EmbeddedPreset.h"

namespace spectrail {
namespace {

constexpr int flacApplicationBlock = 2;
constexpr int flacCueSheetBlock = 5;
constexpr int mostFlacBlocks = 1000;

} // namespace

void readFlacBlocks(const File& file, Metadata& metadata) {
    bool last = file.bytesAt(0, 4) != "fLaC";
    for (std::int64_t at = 4, count = 0; !last && at < file.size() && count < mostFlacBlocks; ++count) {
        const std::string header = file.bytesAt(at, 8);
        const std::int64_t type = numberIn(header, 0, 1) & 0x7F;
        const std::int64_t length = numberIn(header, 1, 3, ByteOrder::Big);
        if (type == flacApplicationBlock && length >= 4 && header.ends_with(presetChunkId))
            metadata.preset = file.bytesAt(at + 8, length - 4);
        else if (type == flacApplicationBlock)
            metadata.leftOut.insert("other programs' FLAC blocks");
        else if (type == flacCueSheetBlock)
            metadata.leftOut.insert("the cue sheet");
        last = numberIn(header, 0, 1) != type;
        at += 4 + length;
    }
}

std::string flacPresetBlock(const std::string& preset) {
    if (preset.empty())
        return {};
    return (bytesOf(flacApplicationBlock, 1) + bytesOf(4 + std::ssize(preset), 3, ByteOrder::Big))
        .append(presetChunkId)
        .append(preset);
}

} // namespace spectrail
