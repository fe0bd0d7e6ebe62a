#include "app/audio/metadata/LoopTags.h"

#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

enum class LoopPart { Start, End, Length };

struct LoopSpelling {
    std::string_view letters;
    LoopPart part;
};

/// An end is the first frame after the loop.
constexpr std::array loopSpellings{
    LoopSpelling{"loopstart", LoopPart::Start},
    LoopSpelling{"loopbegin", LoopPart::Start},
    LoopSpelling{"looppoint", LoopPart::Start},
    LoopSpelling{"loops", LoopPart::Start},
    LoopSpelling{"xiphcueloopstart", LoopPart::Start},
    LoopSpelling{"loopend", LoopPart::End},
    LoopSpelling{"loope", LoopPart::End},
    LoopSpelling{"xiphcueloopend", LoopPart::End},
    LoopSpelling{"looplength", LoopPart::Length},
    LoopSpelling{"looplen", LoopPart::Length},
};

/// An ID3 comment has its description after a colon.
std::optional<LoopPart> loopPartOf(const std::string& key) {
    std::string letters = foldedWord(key.substr(key.find(':') + 1));
    std::erase_if(letters, [](char c) { return c == '_' || c == '-' || c == ' '; });
    const auto* found = std::ranges::find(loopSpellings, letters, &LoopSpelling::letters);
    return found == loopSpellings.end() ? std::nullopt : std::optional(found->part);
}

/// A whole number counts samples, and one with a colon or a point is a time.
std::optional<Position> framesInTag(const std::string& text, const TaggedSound& sound) {
    const bool isTime = text.find_first_of(":.") != std::string::npos;
    try {
        const double value = parseValue({.key = "", .min = 0, .max = 1e12, .unit = isTime ? "s" : ""}, text);
        return std::llround(value * sound.sampleRate / (isTime ? 1 : sound.tagRate));
    } catch (const Error&) {
        return std::nullopt;
    }
}

/// Editors that can only add comments write "COMMENT=LOOPPOINT=1234".
void liftLoopComments(Metadata& metadata) {
    const auto comments = metadata.tags.find("COMMENT");
    if (comments == metadata.tags.end())
        return;
    std::erase_if(comments->second, [&](const std::string& text) {
        const std::size_t equals = text.find('=');
        return equals != std::string::npos && loopPartOf(text.substr(0, equals)) &&
               metadata.tags.try_emplace(text.substr(0, equals), std::vector{text.substr(equals + 1)}).second;
    });
    if (comments->second.empty())
        metadata.tags.erase(comments);
}

/// Programs disagree on whether an end belongs to the loop, so a frame more or less is the same loop.
void reconcileLoops(Metadata& metadata, const Metadata::Loop& tagged, bool tagsGoFirst) {
    Metadata::Loop& own = metadata.loops.front();
    if (own.frame == tagged.frame && std::abs(own.frames - tagged.frames) <= 1)
        return;
    metadata.leftOut.insert(tagsGoFirst ? "a loop that differs from the one in the tags" : "another loop in the tags");
    if (tagsGoFirst)
        own = {tagged.frame, tagged.frames, own.direction, own.plays};
}

} // namespace

void takeLoopFromTags(Metadata& metadata, const TaggedSound& sound) {
    liftLoopComments(metadata);
    std::map<LoopPart, Position> parts;
    std::set<std::string> keys;
    for (const auto& [key, values] : metadata.tags)
        if (const std::optional<LoopPart> part = loopPartOf(key))
            if (const std::optional<Position> frames = framesInTag(values.front(), sound)) {
                parts.try_emplace(*part, *frames);
                keys.insert(key);
            }
    const Position start = parts[LoopPart::Start];
    const Position end = parts[LoopPart::Length] > 0 ? start + parts[LoopPart::Length]
                         : parts[LoopPart::End] > 0  ? parts[LoopPart::End]
                                                     : sound.frames;
    for (const std::string& key : keys)
        metadata.tags.erase(key);
    if (!keys.empty() && end <= start)
        metadata.leftOut.insert(start > 0 ? "a loop that ends before it starts" : "a loop without an end");
    else if (!keys.empty() && metadata.loops.empty())
        metadata.loops.push_back({start, end - start});
    else if (!keys.empty())
        reconcileLoops(metadata, {start, end - start}, sound.tagsGoFirst);
    metadata.loopKeys = std::move(keys);
}

void putLoopInTags(Metadata& metadata, double scale) {
    if (metadata.loops.empty())
        return;
    const Metadata::Loop& loop = metadata.loops.front();
    const Position start = std::llround(static_cast<double>(loop.frame) * scale);
    const Position end = std::llround(static_cast<double>(loop.frame + loop.frames) * scale);
    metadata.loopKeys.insert({"LOOPSTART", "LOOPLENGTH", "LOOPEND", "LOOP_START", "LOOP_END"});
    for (const std::string& key : metadata.loopKeys)
        metadata.tags[key] = {std::to_string(loopPartOf(key) == LoopPart::Start ? start
                                             : loopPartOf(key) == LoopPart::End ? end
                                                                                : end - start)};
}

} // namespace spectrail
