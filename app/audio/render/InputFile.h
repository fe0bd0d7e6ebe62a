#pragma once

#include "app/audio/files/AudioReader.h"
#include "app/audio/render/Render.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// A file or a pipe, with the channels and the region that the job chooses.
class InputFile {
public:
    /// Throws Error.
    InputFile(const RenderJob& job, const RenderProgress& progress);

    int sampleRate() const { return reader_.sampleRate(); }
    const Layout& layout() const { return reader_.layout(); }
    std::vector<std::string> trackNames() const { return reader_.trackNames(); }
    Position claimedFrames() const { return end_ ? *end_ - start_ : reader_.claimedFrames(); }

    /// As AudioReader::readPairs.
    int read(std::span<const StereoView> out);
    /// A pipe cannot seek.
    void seek(Position frame) { reader_.seek(position_ = start_ + frame); }
    bool canSeek() const { return !pipe_; }

    /// Positions count from the start of the region.
    Metadata metadata() const;
    /// Call this after the last read. Returns warnings for the user.
    std::vector<std::string> finish();

private:
    std::optional<InputPipe> pipe_;
    AudioReader reader_;
    Position start_ = 0;
    std::optional<Position> end_;
    Position position_ = 0;
};

} // namespace spectrail
