#pragma once

#include "app/audio/render/InputFile.h"
#include "app/audio/stretch/Stretcher.h"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// The signal that a render feeds to the engine: its input file, stretched if the job says so.
class RenderInput {
public:
    /// The arguments must outlive it. Throws Error.
    RenderInput(const RenderJob& job, const RenderProgress& progress);

    int sampleRate() const { return file_.sampleRate(); }
    const InputFile& file() const { return file_; }
    /// A stretch has only the mix-down.
    Layout layout() const { return job_.stretch.acts() ? Layout() : file_.layout(); }
    /// Returns the length that the header states, or 0 if it is not known.
    Position claimedFrames() const;

    /// As AudioReader::readPairs.
    int read(std::span<const StereoView> out);
    /// A pipe cannot be rewound.
    void rewind();

    Metadata metadata() const;
    /// The number of corrupt samples that the stretch has replaced with silence.
    std::int64_t corruptSamples() const { return stretcher_ ? stretcher_->corruptSamples() : 0; }
    /// Call this after the last read. Returns warnings for the user.
    std::vector<std::string> finish() { return file_.finish(); }

private:
    const RenderJob& job_;
    InputFile file_;
    Position fileFrames_;
    std::optional<Stretcher> stretcher_; ///< from the first read on
    Position position_ = 0;
};

} // namespace spectrail
