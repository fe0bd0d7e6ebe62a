#include "app/audio/metadata/TagStream.h"

#include "app/audio/metadata/Metadata.h"

#include <algorithm>
#include <string>

namespace spectrail {

TagLib::ByteVector TagStream::readBlock(Count length) {
    const std::int64_t left = std::max<std::int64_t>(file_.size() - offset_, 0);
    const auto bytes = static_cast<std::int64_t>(std::min(length, static_cast<Count>(left)));
    if (bytes > mostMetadataBytes || bytesRead_ > 4 * mostMetadataBytes) {
        metOversized_ = true;
        return {};
    }
    TagLib::ByteVector block(static_cast<unsigned>(bytes));
    block.resize(static_cast<unsigned>(file_.readAt(offset_, block.data(), bytes)));
    offset_ += block.size();
    bytesRead_ += block.size();
    return block;
}

void TagStream::writeBlock(const TagLib::ByteVector& data) {
    bytesRead_ = 0; // to renumber an Ogg file's pages, TagLib reads them all
    writeAt(offset_, data.data(), data.size());
    offset_ += data.size();
}

void TagStream::insert(const TagLib::ByteVector& data, Start start, Count replace) {
    constexpr std::int64_t stepBytes = 1 << 18;
    const std::int64_t size = file_.size();
    const std::int64_t rest = std::min(static_cast<std::int64_t>(start + replace), size);
    const std::int64_t shift = static_cast<std::int64_t>(start) + data.size() - rest;
    for (std::int64_t moved = 0; shift != 0 && moved < size - rest && writeError_ == 0; moved += stepBytes) {
        const std::int64_t bytes = std::min(stepBytes, size - rest - moved);
        const std::int64_t from = shift > 0 ? size - moved - bytes : rest + moved; // never over what is still to move
        const std::string block = file_.bytesAt(from, bytes);
        writeAt(from + shift, block.data(), std::ssize(block));
    }
    if (shift < 0)
        truncate(size + shift);
    offset_ = static_cast<std::int64_t>(start);
    writeBlock(data);
}

void TagStream::seek(Offset offset, Position from) {
    offset_ = std::max<std::int64_t>(offset + (from == Beginning ? 0 : from == Current ? offset_ : file_.size()), 0);
}

void TagStream::truncate(Offset length) {
    if (writeError_ == 0)
        writeError_ = file_.resize(length);
}

void TagStream::writeAt(std::int64_t offset, const char* data, std::int64_t bytes) {
    if (writeError_ == 0)
        writeError_ = file_.writeAt(offset, data, bytes);
}

} // namespace spectrail
