#pragma once

#include "app/system/Files.h"

#include <memory>
#include <optional>

#include <sndfile.h>

namespace spectrail {

/// libsndfile on a File of ours. Going through our own reads and writes lets us see the errors that its encoders
/// swallow, and correct a header as it is read without touching the file.
class SoundFile {
public:
    /// What is read in the place of the file's first `replaces` bytes.
    struct Header {
        std::string bytes;
        std::int64_t replaces;
    };

    /// `file` must outlive this. Check isOpen afterwards.
    SoundFile(const File& file, int mode, const SF_INFO& info, Header header = {});
    SoundFile(const SoundFile&) = delete;
    SoundFile& operator=(const SoundFile&) = delete;

    bool isOpen() const { return handle_ != nullptr; }
    SNDFILE* handle() const { return handle_.get(); }
    const SF_INFO& info() const { return info_; }

    /// Why it did not open.
    const std::string& refusal() const { return refusal_; }

    /// The errno value of the first write that failed, or 0.
    int writeError() const { return writeError_; }

    /// The bytes of the file that lie past the last read.
    std::int64_t bytesAhead() const { return size() - offset_; }

    /// What libsndfile has noted about the file.
    std::string log() const;

    void close() { handle_.reset(); }

private:
    sf_count_t size() const { return file_.size() - header_.replaces + std::ssize(header_.bytes); }
    sf_count_t seek(sf_count_t offset, int whence);
    sf_count_t read(void* data, sf_count_t bytes);
    sf_count_t write(const void* data, sf_count_t bytes);

    const File& file_;
    SF_INFO info_;
    Header header_;
    std::int64_t offset_ = 0;
    int writeError_ = 0;
    std::string refusal_;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> handle_{nullptr, sf_close};
};

} // namespace spectrail
