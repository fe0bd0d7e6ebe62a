
#include "app/audio/metadata/Chunks.h"
#include "app/audio/metadata/Tags.h"
#include "app/presets/core/Unicode.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace spectrail {
namespace {

constexpr std::size_t id3HeaderBytes = 10; // of the tag, and of each frame

/// In four bytes of seven bits.
std::int64_t id3LengthAt(std::string_view tag, std::size_t at) {
    std::int64_t length = 0;
    for (std::size_t index = 0; index < 4; ++index)
        length = length << 7 | (numberIn(tag, at + index, 1) & 0x7F);
    return length;
}

std::vector<Chunk> atomsIn(const File& file, const Chunk& parent) {
    constexpr std::size_t mostAtoms = 1000;
    std::vector<Chunk> atoms;
    std::int64_t at = parent.body + (parent.id == "meta" ? 4 : 0); // its version and flags
    while (parent.end() - at >= 8 && atoms.size() < mostAtoms) {
        const std::string header = file.bytesAt(at, 16);
        const bool isLarge = bigNumberIn(header, 0, 4) == 1;
        const int headerBytes = isLarge ? 16 : 8;
        const std::int64_t bytes = bigNumberIn(header, isLarge ? 8 : 0, isLarge ? 8 : 4);
        if (bytes < headerBytes || bytes > parent.end() - at)
            break;
        atoms.push_back({header.substr(4, 4), at + headerBytes, bytes - headerBytes});
        at += bytes;
    }
    return atoms;
}

} // namespace

void readMisencodedComments(std::string_view comments, Metadata& metadata) {
    for (std::size_t at = 8 + numberIn(comments, 0, 4); at + 4 <= comments.size();
         at += 4 + numberIn(comments, at, 4)) {
        const std::string_view entry = comments.substr(at + 4, numberIn(comments, at, 4));
        const std::size_t equals = entry.find('=');
        if (equals != std::string::npos && equals > 0 && !isUtf8(entry))
            metadata.tags[inCapitals(utf8FromField(entry.substr(0, equals)))].push_back(
                utf8FromField(entry.substr(equals + 1)));
    }
}

void readMisencodedAtoms(const File& file, Metadata& metadata) {
    constexpr std::int64_t mostTextBytes = 1 << 14;
    constexpr std::string_view textHeader("data\0\0\0\1", 8);
    if (file.bytesAt(4, 4) != "ftyp")
        return;
    std::vector<Chunk> atoms = atomsIn(file, {"", 0, file.size()});
    for (const char* id : {"moov", "udta", "meta", "ilst"}) {
        const auto found = std::ranges::find(atoms, id, &Chunk::id);
        if (found == atoms.end())
            return;
        atoms = atomsIn(file, *found);
    }
    for (const Chunk& item : atoms) {
        const std::string body = file.bytesAt(item.body, std::min(item.length, mostTextBytes));
        if (bigNumberIn(body, 0, 4) != std::ssize(body) || body.size() <= 16 || body.find(textHeader) != 4)
            continue;
        if (const std::string text = body.substr(16), key = mp4TagKey(item.id); !isUtf8(text) && !key.empty())
            metadata.tags[key] = {utf8FromField(text)};
    }
}

std::string leadingId3Tag(const File& file) {
    const std::string header = file.bytesAt(0, id3HeaderBytes);
    const std::int64_t bytes = std::ssize(header) + id3LengthAt(header, 6);
    return header.starts_with("ID3") && bytes <= std::min(mostMetadataBytes, file.size()) ? file.bytesAt(0, bytes) : "";
}

bool relabelMisencodedFrames(std::string& tag) {
    constexpr char utf8 = 3;
    const std::int64_t version = numberIn(tag, 3, 1);
    if (version < 3 || numberIn(tag, 5, 1) != 0) // any flag moves the frames or scrambles them
        return false;
    bool found = false;
    for (std::size_t at = id3HeaderBytes; at + id3HeaderBytes < tag.size() && tag[at] != 0;) {
        const std::size_t length = version == 3 ? bigNumberIn(tag, at + 4, 4) : id3LengthAt(tag, at + 4);
        const std::string_view id = std::string_view(tag).substr(at, 4);
        const std::string_view body = std::string_view(tag).substr(at + id3HeaderBytes, length);
        const bool isPlainText = (id.starts_with('T') || id == "COMM" || id == "USLT") && tag[at + 9] == 0;
        if (isPlainText && body.starts_with(utf8) && !isUtf8(body)) {
            tag[at + id3HeaderBytes] = 0;
            found = true;
        }
        at += id3HeaderBytes + length;
    }
    return found;
}

} // namespace spectrail
