#include "app/audio/files/Spool.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <cstdint>

namespace spectrail {
namespace {

constexpr std::int64_t spooledSampleBytes = sizeof(float);

} // namespace

Spool::Spool() : folder_(scratchFolder()), left_(File::nameless(folder_)), right_(File::nameless(folder_)) {
    allowManyOpenFiles(); // each pair of each stem may have one
}

void Spool::read(Position at, StereoView out) const {
    clear(out);
    const Position first = std::max<Position>(at, 0);
    const std::int64_t bytes = (std::min(at + out.frames, frames_) - first) * spooledSampleBytes;
    if (bytes > 0 && (left_.readAt(first * spooledSampleBytes, out.left + (first - at), bytes) != bytes ||
                      right_.readAt(first * spooledSampleBytes, out.right + (first - at), bytes) != bytes))
        throw fileError("read a temporary file in", folder_, EIO);
}

void Spool::readBackwards(Position end, StereoView out) const {
    read(end - out.frames, out);
    std::reverse(out.left, out.left + out.frames);
    std::reverse(out.right, out.right + out.frames);
}

void Spool::write(Position at, ConstStereoView block) {
    for (const int channel : {0, 1})
        if (const int problem =
                (channel == 0 ? left_ : right_)
                    .writeAt(at * spooledSampleBytes, block.channel(channel), block.frames * spooledSampleBytes);
            problem != 0)
            throw fileError("write a temporary file in", folder_, problem);
    if (block.frames > 0)
        frames_ = std::max(frames_, at + block.frames);
}

} // namespace spectrail
