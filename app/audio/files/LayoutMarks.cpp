#include "app/audio/files/LayoutMarks.h"

#include "app/audio/files/Headers.h"
#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Ixml.h"
#include "app/audio/metadata/Metadata.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <map>
#include <optional>
#include <sstream>

namespace spectrail {
namespace {

std::string tagText(const Metadata& metadata, const std::string& key) {
    const auto found = metadata.tags.find(key);
    return found == metadata.tags.end() ? "" : found->second.front();
}

/// Recorders also list them in a broadcast WAV's description, in lines such as "zTRK1=Boom".
std::vector<IxmlTrack> tracksInDescription(const Metadata& metadata, int channels) {
    std::map<long, std::string> names;
    std::istringstream lines(utf8FromField(tagText(metadata, "DESCRIPTION")));
    for (std::string line; std::getline(lines, line);)
        if (const std::size_t equals = line.find('='); line.find("TRK") == 1 && equals != std::string::npos)
            names[std::strtol(line.c_str() + 4, nullptr, 10)] =
                withoutOuterSpace(std::string_view(line).substr(equals + 1));
    std::vector<IxmlTrack> tracks;
    tracks.reserve(names.size());
    for (const auto& [number, name] : names)
        tracks.push_back({name});
    return std::ssize(tracks) == channels ? tracks : std::vector<IxmlTrack>(channels);
}

/// In lower case.
std::vector<std::string> wordsIn(std::string_view text) {
    std::string spaced = foldedWord(text);
    std::ranges::replace_if(
        spaced, [](char c) { return !(c >= 'a' && c <= 'z') && !(c >= '0' && c <= '9'); }, ' ');
    std::istringstream words(spaced);
    return {std::istream_iterator<std::string>(words), {}};
}

/// "ACN3-FOA", "ACN 3", "X-SOUNDFIELD", "X", "Amb X".
int harmonicOf(const IxmlTrack& track, bool& byLetter) {
    constexpr std::string_view letters = "wyzxvtrsuqomklnp";
    constexpr long mostHarmonics = 64;
    for (const std::string& text : {foldedWord(track.function), foldedWord(track.name)})
        if (const std::size_t digit = text.find_first_of("0123456789"); text.starts_with("acn") && digit <= 4) {
            const long number = std::strtol(text.c_str() + digit, nullptr, 10);
            return number < mostHarmonics ? static_cast<int>(number) : Layout::unnamed;
        }
    const bool byFunction = foldedWord(track.function).ends_with("-soundfield");
    for (const std::string& word : wordsIn(byFunction ? track.function : track.name))
        if (word.size() == 1 && letters.find(word) != std::string::npos) {
            byLetter = true;
            return static_cast<int>(letters.find(word));
        }
    return Layout::unnamed;
}

/// Letters in FuMa's order mean its levels too. A recorder may have other tracks beside the four of its microphone.
std::optional<Layout> harmonicsOf(const std::vector<IxmlTrack>& tracks) {
    Layout layout{Layout::Kind::Ambix, {}};
    bool byLetter = false;
    for (const IxmlTrack& track : tracks)
        layout.channels.push_back(harmonicOf(track, byLetter));
    const int w = layout.channelOf(0);
    const int y = layout.channelOf(1);
    const int x = layout.channelOf(3);
    if (w < 0 || y < 0 || x < 0)
        return std::nullopt;
    if (byLetter && layout.channels != Layout::ambix(layout.count()).value_or(Layout()).channels &&
        layout.channels != Layout::fuma(layout.count()).value_or(Layout()).channels)
        std::ranges::replace_if(
            layout.channels, [](int harmonic) { return harmonic > 3; }, Layout::unnamed); // such as L and R
    if (byLetter && x < y)
        layout.kind = Layout::Kind::Fuma;
    return layout;
}

/// "L-5.1", "Ls": in the order of film, which no mask can give.
std::optional<Layout> speakersOf(const std::vector<IxmlTrack>& tracks) {
    using namespace speaker;
    // In the order of a mask. That has no middle pair in the ceiling, so it counts as the front one.
    // clang-format off
    constexpr std::array<std::string_view, Count> names{
        "l fl", "r fr", "c fc", "lfe lfe1", "lsr lrs lb bl", "rsr rrs rb br", "lc flc", "rc frc", "s cs bc",
        "lss sl", "rss sr", "tc", "ltf tfl ltm lts tsl", "tfc", "rtf tfr rtm rts tsr", "ltr ltb trl tbl", "tbc",
        "rtr rtb trr tbr"};
    // clang-format on
    std::vector<std::string> words;
    Layout layout{.channels = {}};
    for (const IxmlTrack& track : tracks) {
        const std::vector<std::string> all = wordsIn(track.function.empty() ? track.name : track.function);
        const std::string& word = words.emplace_back(all.empty() ? "" : all.front());
        const auto* found = std::ranges::find_if(
            names, [&](std::string_view each) { return std::ranges::count(wordsIn(each), word) > 0; });
        layout.channels.push_back(found == names.end() ? Layout::unnamed : static_cast<int>(found - names.begin()));
    }
    // Ls and Rs are at the sides, unless another pair is.
    const bool hasSides = std::ranges::count(layout.channels, SideLeft) > 0;
    for (std::size_t index = 0; index < words.size(); ++index)
        if (words[index] == "ls" || words[index] == "rs")
            layout.channels[index] = (hasSides ? BackLeft : SideLeft) + (words[index] == "rs" ? 1 : 0);
    return layout.hasChannelsOf(Layout::ofMask(layout.mask())) ? std::optional(layout) : std::nullopt;
}

std::optional<Layout> markOfChunks(const File& file, const ChunkList& list, int channels) {
    constexpr std::int64_t mostMarkBytes = 1 << 16;
    for (const Chunk& chunk : list.chunks) {
        if (chunk.id == "fmt " && chunk.length >= 40 && file.bytesAt(chunk.body + 28, 12) == fumaGuidEnd)
            return Layout::fuma(channels);
        if ((chunk.id == "chan" || chunk.id == "CHAN") && chunk.length > 0)
            return readCoreAudioLayout(file.bytesAt(chunk.body, std::min(chunk.length, mostMarkBytes)), channels);
    }
    return std::nullopt;
}

/// 0 and 1 are speakers, 2 is AmbiX, and 255 says nothing of the channels. Nothing if it is no Opus in Ogg or Matroska.
std::optional<std::int64_t> opusFamilyOf(const File& file) {
    constexpr std::size_t familyAt = 18;
    const std::string head = file.bytesAt(0, 8192);
    const std::size_t at = head.find("OpusHead");
    const bool isFirstOggPacket =
        head.starts_with("OggS") && at == 27 + static_cast<std::size_t>(numberIn(head, 26, 1));
    if (!isFirstOggPacket && !(head.starts_with("\x1A\x45\xDF\xA3") && at != std::string::npos))
        return std::nullopt;
    return numberIn(head, at + familyAt, 1);
}

/// Opus's mapping family 2, or the box by which a video's sound is AmbiX. Both may add a stereo pair.
std::optional<Layout> markOfStream(const File& file, int channels) {
    constexpr std::int64_t mostIndexBytes = 1 << 24;
    const std::string head = file.bytesAt(0, 64);
    bool marked = opusFamilyOf(file) == 2;
    if (head.find("ftyp") == 4)
        for (const std::int64_t from : {std::int64_t{0}, std::max<std::int64_t>(file.size() - mostIndexBytes, 0)})
            marked =
                marked ||
                file.bytesAt(from, std::min(file.size(), mostIndexBytes)).find(std::string_view("SA3D\0\0\0\0\0", 9)) !=
                    std::string::npos;
    std::optional<Layout> layout = Layout::ambix(Layout::ambix(channels) ? channels : channels - 2);
    if (layout)
        layout->channels.resize(channels, Layout::unnamed);
    return marked ? layout : std::nullopt;
}

std::optional<Layout> speakersOf(const SoundFile& sound) {
    using namespace speaker;
    static const std::map<int, int> known{{SF_CHANNEL_MAP_LEFT, FrontLeft},
                                          {SF_CHANNEL_MAP_FRONT_LEFT, FrontLeft},
                                          {SF_CHANNEL_MAP_RIGHT, FrontRight},
                                          {SF_CHANNEL_MAP_FRONT_RIGHT, FrontRight},
                                          {SF_CHANNEL_MAP_LFE, Lfe},
                                          {SF_CHANNEL_MAP_REAR_LEFT, BackLeft},
                                          {SF_CHANNEL_MAP_REAR_RIGHT, BackRight},
                                          {SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER, InnerLeft},
                                          {SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER, InnerRight},
                                          {SF_CHANNEL_MAP_REAR_CENTER, BackCentre},
                                          {SF_CHANNEL_MAP_SIDE_LEFT, SideLeft},
                                          {SF_CHANNEL_MAP_SIDE_RIGHT, SideRight},
                                          {SF_CHANNEL_MAP_TOP_CENTER, TopCentre},
                                          {SF_CHANNEL_MAP_TOP_FRONT_LEFT, TopFrontLeft},
                                          {SF_CHANNEL_MAP_TOP_FRONT_CENTER, TopFrontCentre},
                                          {SF_CHANNEL_MAP_TOP_FRONT_RIGHT, TopFrontRight},
                                          {SF_CHANNEL_MAP_TOP_REAR_LEFT, TopBackLeft},
                                          {SF_CHANNEL_MAP_TOP_REAR_CENTER, TopBackCentre},
                                          {SF_CHANNEL_MAP_TOP_REAR_RIGHT, TopBackRight}};
    Layout layout{.channels = std::vector<int>(sound.info().channels)};
    if (sf_command(sound.handle(), SFC_GET_CHANNEL_MAP_INFO, layout.channels.data(),
                   layout.count() * static_cast<int>(sizeof(int))) != SF_TRUE ||
        std::ranges::count(layout.channels, SF_CHANNEL_MAP_INVALID) > 0)
        return std::nullopt;
    for (int& position : layout.channels)
        position = known.contains(position) ? known.at(position) : Centre;
    return layout;
}

/// As libraries of effects label their files.
std::optional<Layout> markInWords(const std::string& text, int channels) {
    const std::string folded = foldedWord(text);
    const bool saysAmbix = folded.find("ambix") != std::string::npos;
    const bool saysFuma = std::ranges::count(wordsIn(folded), "fuma") > 0 || folded.ends_with(".amb");
    if (saysAmbix == saysFuma)
        return std::nullopt;
    return saysAmbix ? Layout::ambix(channels) : Layout::fuma(channels);
}

/// The marks that may be left over from the ambisonics that a file was made of.
std::optional<Layout> markInText(const Metadata& metadata, const std::string& name, int channels) {
    for (const std::optional<Layout>& mark :
         {harmonicsOf(tracksInDescription(metadata, channels)), markInWords(name, channels),
          markInWords(tagText(metadata, "DESCRIPTION") + " " + tagText(metadata, "COMMENT") + " " +
                          tagText(metadata, "TITLE"),
                      channels)})
        if (mark)
            return mark;
    return std::nullopt;
}

} // namespace

Layout findLayout(const File& file, const std::string& name, const SoundFile& sound) {
    const int channels = sound.info().channels;
    const int type = sound.info().format & SF_FORMAT_TYPEMASK;
    const bool isOgg = type == SF_FORMAT_OGG;
    if (channels <= 2)
        return Layout::usual(channels, false);
    const Metadata metadata = readMetadata(file);
    const std::vector<IxmlTrack> tracks = tracksInIxml(metadata.ixml, channels);
    const std::optional<ChunkList> list = listChunks(file);
    const Layout tagged = Layout::ofMask(std::strtoll(tagText(metadata, channelMaskTag).c_str(), nullptr, 0));

    // libsndfile would read past the end of its map if an AIFF file's layout comes before its COMM chunk.
    const bool hasAppleLayout = type == SF_FORMAT_AIFF || type == SF_FORMAT_CAF;
    const bool namesNoSpeakers = opusFamilyOf(file) > 1;

    // The surest first. Programs give any four channels a mask, so marks of ambisonics come before it.
    for (const std::optional<Layout>& mark : {
             list ? markOfChunks(file, *list, channels) : markOfStream(file, channels),
             harmonicsOf(tracks),
             tagged.count() == channels && !isOgg ? std::optional(tagged) : std::nullopt,
             hasAppleLayout || namesNoSpeakers ? std::nullopt : speakersOf(sound),
             speakersOf(tracks),
             isOgg && !namesNoSpeakers && channels <= 8 ? std::optional(Layout::usual(channels, true)) : std::nullopt,
             markInText(metadata, name, channels),
             // AmbiX's own format is a CAF file that says nothing. With four channels that could be quad.
             list && list->format == ChunkedFormat::Caf && channels > 4 ? Layout::ambix(channels) : std::nullopt,
         })
        if (mark)
            return *mark;
    return Layout::usual(channels, false);
}

std::optional<Layout> overruledLayout(const File& file, const std::string& name, const Layout& found) {
    return found.isAmbisonic() || !Layout::ambix(found.count()) ? std::nullopt
                                                                : markInText(readMetadata(file), name, found.count());
}

std::vector<std::string> readTrackNames(const File& file, int channels) {
    const Metadata metadata = readMetadata(file);
    std::vector<std::string> names;
    for (const IxmlTrack& track :
         metadata.ixml.empty() ? tracksInDescription(metadata, channels) : tracksInIxml(metadata.ixml, channels))
        names.push_back(track.name.empty() ? track.function : track.name);
    return names;
}

} // namespace spectrail
