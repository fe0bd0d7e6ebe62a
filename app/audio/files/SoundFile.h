#pragma once

#include "app/system/Files.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include <sndfile.h>

namespace spectrail {

/// Runs libsndfile through its virtual I/O. Going through our own reads and writes lets us see the errors that its
/// encoders swallow, correct a header as it is read without touching the file, and write what it has no command for.
class SoundFile {
public:
    /// What is read in the place of the file's first `replaces` bytes.
    struct Header {
        std::string bytes;
        std::int64_t replaces;
        std::int64_t fileEnd; ///< what lies past it is hidden; 0 hides nothing
    };

    /// The bytes that libsndfile sees as its file. The functions behave like those of File.
    struct Storage {
        std::function<std::int64_t()> size;
        std::function<std::int64_t(std::int64_t offset, void* data, std::int64_t bytes)> readAt = {};
        std::function<int(std::int64_t offset, const void* data, std::int64_t bytes)> writeAt = {};

        /// `file` must outlive it.
        static Storage of(const File& file);

        Storage withHeader(Header header) const;

        /// For writing: what is written from `at` on lands `bytes` later.
        Storage withGap(std::int64_t at, std::int64_t bytes) const;
    };

    /// Check isOpen afterwards.
    SoundFile(Storage storage, int mode, const SF_INFO& info);
    explicit SoundFile(const File& file, Header header = {}); ///< for reading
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
    std::int64_t bytesAhead() const { return storage_.size() - offset_; }

    void close() { handle_.reset(); }

private:
    sf_count_t seek(sf_count_t offset, int whence);
    sf_count_t read(void* data, sf_count_t bytes);
    sf_count_t write(const void* data, sf_count_t bytes);

    Storage storage_;
    SF_INFO info_;
    std::int64_t offset_ = 0;
    int writeError_ = 0;
    std::string refusal_;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> handle_{nullptr, sf_close};
};

} // namespace spectrail
