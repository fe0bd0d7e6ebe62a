#include "app/audio/files/SoundFile.h"

#include <algorithm>
#include <mutex>
#include <utility>

namespace spectrail {
namespace {

SoundFile& soundFileAt(void* self) {
    return *static_cast<SoundFile*>(self);
}

} // namespace

SoundFile::Storage SoundFile::Storage::of(const File& file) {
    return {std::bind_front(&File::size, &file), std::bind_front(&File::readAt, &file),
            std::bind_front(&File::writeAt, &file)};
}

SoundFile::Storage SoundFile::Storage::withHeader(Header header) const {
    const std::int64_t shift = header.replaces - std::ssize(header.bytes);
    const auto length = [size = size, shift, end = header.fileEnd] { return (end > 0 ? end : size()) - shift; };
    return {length, [read = readAt, shift, end = header.fileEnd,
                     head = std::move(header.bytes)](std::int64_t offset, void* data, std::int64_t bytes) {
                auto* to = static_cast<char*>(data);
                if (end > 0)
                    bytes = std::clamp<std::int64_t>(end - shift - offset, 0, bytes);
                const auto count =
                    static_cast<std::int64_t>(offset < std::ssize(head) ? head.copy(to, bytes, offset) : 0);
                return count < bytes ? count + read(offset + count + shift, to + count, bytes - count) : count;
            }};
}

SoundFile::Storage SoundFile::Storage::withGap(std::int64_t at, std::int64_t bytes) const {
    const auto place = [=](std::int64_t offset) { return offset < at ? offset : offset + bytes; };
    return {[size = size, at, bytes] { return std::max(size() - bytes, std::min(size(), at)); },
            [read = readAt, place](std::int64_t offset, void* data, std::int64_t count) {
                return read(place(offset), data, count);
            },
            [write = writeAt, place, at](std::int64_t offset, const void* data, std::int64_t count) {
                const std::int64_t before = std::clamp<std::int64_t>(at - offset, 0, count);
                const int problem = write(offset, data, before);
                return problem != 0
                           ? problem
                           : write(place(offset + before), static_cast<const char*>(data) + before, count - before);
            }};
}

SoundFile::SoundFile(const File& file, Header header)
    : SoundFile(Storage::of(file).withHeader(std::move(header)), SFM_READ, {}) {}

SoundFile::SoundFile(Storage storage, int mode, const SF_INFO& info) : storage_(std::move(storage)), info_(info) {
    SF_VIRTUAL_IO calls{
        [](void* self) -> sf_count_t { return soundFileAt(self).storage_.size(); },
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
    if (constexpr std::string_view lead = "Error : "; refusal_.starts_with(lead))
        refusal_.erase(0, lead.size());
}

sf_count_t SoundFile::seek(sf_count_t offset, int whence) {
    if (whence != SEEK_SET)
        offset += whence == SEEK_CUR ? offset_ : storage_.size();
    if (offset < 0)
        return -1;
    return offset_ = offset;
}

sf_count_t SoundFile::read(void* data, sf_count_t bytes) {
    const std::int64_t count = storage_.readAt ? storage_.readAt(offset_, data, bytes) : 0;
    offset_ += count;
    return count;
}

sf_count_t SoundFile::write(const void* data, sf_count_t bytes) {
    // After a failure only the header may still change: more data would leave a hole in the sound.
    if (writeError_ != 0 && offset_ + bytes > storage_.size())
        return 0;
    if (const int problem = storage_.writeAt(offset_, data, bytes); problem != 0) {
        writeError_ = problem;
        return 0;
    }
    offset_ += bytes;
    return bytes;
}

} // namespace spectrail
