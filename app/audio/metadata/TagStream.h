#pragma once

#include "app/audio/metadata/Metadata.h"
#include "app/system/Files.h"

#include <algorithm>
#include <cstdint>
#include <string>

#include <taglib.h>
#include <tiostream.h>

namespace spectrail {

/// TagLib on a File of ours. Its own stream swallows write errors, and reads as much as a damaged length asks for.
class TagStream : public TagLib::IOStream {
public:
#if TAGLIB_MAJOR_VERSION >= 2
    using Offset = TagLib::offset_t;
    using Start = TagLib::offset_t;
    using Count = std::size_t;
#else
    using Offset = long;
    using Start = unsigned long;
    using Count = unsigned long;
#endif

    /// `file` must outlive this. TagLib tells the format from the extension of `name`, and else from the contents.
    TagStream(const File& file, const char* name) : file_(file), name_(name) {}

    /// The errno value of the first write that failed, or 0.
    int writeError() const {
        return writeError_;
    }

    /// Whether a read was refused for its size.
    bool metOversized() const {
        return metOversized_;
    }

    TagLib::FileName name() const override {
        return name_;
    }

    TagLib::ByteVector readBlock(Count length) override {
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

    void writeBlock(const TagLib::ByteVector& data) override {
        bytesRead_ = 0; // to renumber an Ogg file's pages, TagLib reads them all
        writeAt(offset_, data.data(), data.size());
        offset_ += data.size();
    }

    void insert(const TagLib::ByteVector& data, Start start, Count replace) override {
        constexpr std::int64_t stepBytes = 1 << 18;
        const std::int64_t size = file_.size();
        const std::int64_t rest = std::min(static_cast<std::int64_t>(start + replace), size);
        const std::int64_t shift = static_cast<std::int64_t>(start) + data.size() - rest;
        for (std::int64_t moved = 0; shift != 0 && moved < size - rest && writeError_ == 0; moved += stepBytes) {
            const std::int64_t bytes = std::min(stepBytes, size - rest - moved);
            const std::int64_t from =
                shift > 0 ? size - moved - bytes : rest + moved; // never over what is still to move
            const std::string block = file_.bytesAt(from, bytes);
            writeAt(from + shift, block.data(), std::ssize(block));
        }
        if (shift < 0)
            truncate(size + shift);
        offset_ = static_cast<std::int64_t>(start);
        writeBlock(data);
    }

    void removeBlock(Start start, Count length) override {
        insert({}, start, length);
    }
    bool readOnly() const override {
        return false;
    }
    bool isOpen() const override {
        return true;
    }

    void seek(Offset offset, Position from) override {
        offset_ = std::max<std::int64_t>(offset + (from == Beginning ? 0
                                                   : from == Current ? offset_
                                                                     : file_.size()),
                                         0);
    }

    Offset tell() const override {
        return offset_;
    }
    Offset length() override {
        return file_.size();
    }

    void truncate(Offset length) override {
        if (writeError_ == 0)
            writeError_ = file_.resize(length);
    }

private:
    void writeAt(std::int64_t offset, const char* data, std::int64_t bytes) {
        if (writeError_ == 0)
            writeError_ = file_.writeAt(offset, data, bytes);
    }

    const File& file_;
    const char* name_;
    std::int64_t offset_ = 0;
    std::int64_t bytesRead_ = 0;
    int writeError_ = 0;
    bool metOversized_ = false;
};

} // namespace spectrail
