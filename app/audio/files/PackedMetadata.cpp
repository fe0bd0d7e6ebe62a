#include "app/audio/files/PackedMetadata.h"

#include "app/audio/metadata/Containers.h"
#include "app/audio/metadata/Ixml.h"
#include "app/audio/metadata/LoopTags.h"
#include "app/audio/metadata/Tags.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

/// As Nuendo and recorders name them: "W" and "ACN0-FOA". FuMa has a function for its first order only.
std::vector<IxmlTrack> ambisonicTracks(const Layout& layout) {
    constexpr std::string_view letters = "WYZXVTRSUQOMKLNP";
    const int order = orderOf(std::ranges::max(layout.channels));
    const char* suffix = std::array{"-FOA", "-SOA", "-TOA", "-HOA"}[std::min(order, 4) - 1];
    std::vector<IxmlTrack> tracks;
    for (const int harmonic : layout.channels) {
        const std::string number = "ACN" + std::to_string(harmonic);
        const std::string name = harmonic < std::ssize(letters) ? std::string(1, letters[harmonic]) : number;
        tracks.push_back({name, layout.kind != Layout::Kind::Fuma ? number + suffix
                                : harmonic < 4                    ? name + "-SOUNDFIELD"
                                                                  : ""});
    }
    return tracks;
}

void noteLosses(const Metadata& metadata, AudioFormat::Container container, std::set<std::string>& leftOut) {
    using enum AudioFormat::Container;
    const auto note = [&](bool isThere, const char* name) {
        if (isThere)
            leftOut.insert(name);
    };
    note(!metadata.ixml.empty(), "iXML");
    note(!metadata.markers.empty() && container != Aiff, "markers");
    note(!metadata.pictures.empty() && (container == Caf || container == W64), "pictures");
    if (container == Aiff || container == Caf || container == Flac)
        return;
    note(metadata.rootNote >= 0, "the root note");
    if (container == W64) {
        note(!metadata.loops.empty(), "loops");
        for (const auto& tag : metadata.tags)
            leftOut.insert(tagName(tag.first));
    } else if (!metadata.loops.empty()) {
        note(metadata.loops.size() > 1, "all loops but the first");
        note(metadata.loops.front().direction != Metadata::Loop::forwards, "the loop's direction");
        note(metadata.loops.front().plays != 0, "how often the loop plays");
    }
}

} // namespace

PackedMetadata packMetadata(Metadata metadata, const AudioFormat& format, const Layout& layout, int sampleRate) {
    using enum AudioFormat::Container;
    PackedMetadata packed;
    if (format.container() == Wav) {
        if (layout.isAmbisonic())
            addIxmlTracks(metadata.ixml, ambisonicTracks(layout));
        packed.beforeSound = wavChunksOf(metadata, sampleRate, packed.leftOut);
        return packed;
    }
    noteLosses(metadata, format.container(), packed.leftOut);
    if (format.container() == W64)
        return packed;
    putLoopInTags(metadata, format.container() == Opus ? 1.0 * opusRate / sampleRate : 1);
    switch (format.container()) {
    case Aiff:
        packed.beforeSound = aiffChunksOf(metadata, packed.leftOut);
        break;
    case Caf:
        packed.beforeSound = cafChunksOf(metadata, packed.leftOut);
        break;
    case Mp3:
        packed.beforeSound = id3Tag(metadata, packed.leftOut);
        break;
    case Flac:
        packed.beforeSound = flacPresetBlock(metadata.preset);
        packed.samplerChunk = samplerChunkOf(metadata, sampleRate, packed.leftOut);
        if (layout.count() > 2)
            metadata.tags[channelMaskTag] = {"0x" + hexadecimal(layout.mask(), 4)};
        [[fallthrough]];
    default:
        packed.lateTags = {.tags = std::move(metadata.tags), .pictures = std::move(metadata.pictures)};
    }
    return packed;
}

} // namespace spectrail
