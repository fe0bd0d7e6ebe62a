#include "app/audio/files/SoundFile.h"

#include <array>
#include <mutex>

namespace spectrail {
namespace {

SoundFile& soundFileAt(void* self) {
    return *static_cast<SoundFile*>(self);
}

} // namespace

SoundFile::SoundFile(const File& file, int mode, const SF_INFO& info, Header header)
    : file_(file), info_(info), header_(std::move(header)) {
    SF_VIRTUAL_IO calls{
        [](void* self) -> sf_count_t { return soundFileAt(self).size(); },
        [](sf_count_t offset, int whence, void* self) { return soundFileAt(self).seek(offset, whence); },
        [](void* data, sf_count_t bytes, void* self) { return soundFileAt(self).read(data, bytes); },
        [](const void* data, sf_count_t bytes, void* self) { return soundFileAt(self).write(data, bytes); },
        [](void* self) -> sf_count_t { return soundFileAt(self).offset_; },
    };
    static std::mutex openMutex; // libsndfile keeps the error of a failed open in a global
    const std::scoped_lock lock(openMutex);
    handle_.reset(sf_open_virtual(&calls, mode, &info_, this));
    if (!handle_)
        refusal_ = sf_strerror(nullptr);
}

std::string SoundFile::log() const {
    std::array<char, 4096> text{};
    sf_command(handle(), SFC_GET_LOG_INFO, text.data(), text.size() - 1);
    return text.data();
}

sf_count_t SoundFile::seek(sf_count_t offset, int whence) {
    if (whence != SEEK_SET)
        offset += whence == SEEK_CUR ? offset_ : size();
    if (offset < 0)
        return -1;
    return offset_ = offset;
}

sf_count_t SoundFile::read(void* data, sf_count_t bytes) {
    auto* to = static_cast<char*>(data);
    const std::int64_t headerBytes = std::ssize(header_.bytes);
    auto count = static_cast<std::int64_t>(offset_ < headerBytes ? header_.bytes.copy(to, bytes, offset_) : 0);
    if (count < bytes)
        count += file_.readAt(offset_ + count - headerBytes + header_.replaces, to + count, bytes - count);
    offset_ += count;
    return count;
}

sf_count_t SoundFile::write(const void* data, sf_count_t bytes) {
    // After a failure only the header may still change: more data would leave a hole in the sound.
    if (writeError_ != 0 && offset_ + bytes > file_.size())
        return 0;
    if (const int problem = file_.writeAt(offset_, data, bytes); problem != 0) {
        writeError_ = problem;
        return 0;
    }
    offset_ += bytes;
    return bytes;
}

} // namespace spectrail
