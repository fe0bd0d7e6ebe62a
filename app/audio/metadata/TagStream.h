#pragma once

#include "app/system/Files.h"

#include <cstdint>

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
    TagLib::ByteVector readBlock(Count length) override;
    void writeBlock(const TagLib::ByteVector& data) override;
    void insert(const TagLib::ByteVector& data, Start start, Count replace) override;
    void removeBlock(Start start, Count length) override {
        insert({}, start, length);
    }
    bool readOnly() const override {
        return false;
    }
    bool isOpen() const override {
        return true;
    }
    void seek(Offset offset, Position from) override;
    Offset tell() const override {
        return offset_;
    }
    Offset length() override {
        return file_.size();
    }
    void truncate(Offset length) override;

private:
    void writeAt(std::int64_t offset, const char* data, std::int64_t bytes);

    const File& file_;
    const char* name_;
    std::int64_t offset_ = 0;
    std::int64_t bytesRead_ = 0;
    int writeError_ = 0;
    bool metOversized_ = false;
};

} // namespace spectrail
