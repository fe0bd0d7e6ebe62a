#pragma once

#include "app/audio/Performance.h"
#include "app/audio/Render.h"
#include "app/audio/files/Spool.h"

#include "engine/TakenSound.h"
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace spectrail {

/// Thrown when the progress function says so.
struct RenderCancelled {};

/// Runs input through a fresh engine, as often as a render needs. Runs repeat exactly.
class Renderer {
public:
    static constexpr int blockFrames = 16'384;

    struct Input {
        /// Fills the view from the given position on. Fewer frames than asked are the end.
        std::function<int(Position, StereoView)> read;
        Position claimedFrames = 0;

        /// `spool` must outlive it.
        static Input of(const Spool& spool);
    };

    /// Takes the position of a block, and the block of the mix and then of each stem. It may change them.
    using Output = std::function<void(Position, std::span<const StereoView>)>;

    /// `tracks` counts the mix and the stems.
    Renderer(Compute& compute, int sampleRate, std::size_t tracks, const RenderProgress& progress);

    int sampleRate() const { return sampleRate_; }
    std::size_t tracks() const { return tracks_; }

    /// Returns the length. Progress rises to `shareAfter` meanwhile. While the engine has a block, other threads may
    /// read the next one and write the one before.
    Position run(const Performance& performance, std::optional<double> tailSeconds, const Input& input,
                 const Output& output, double shareAfter);

    /// For work between runs.
    void checkCancelled() const;

    /// The most that one run has met.
    std::int64_t corruptSamples() const { return corruptSamples_; }
    /// What the voices took in the first run in which any did.
    const std::vector<TakenSound>& takenSounds() const { return takenSounds_; }

private:
    Compute& compute_;
    int sampleRate_;
    const RenderProgress& progress_;
    std::size_t tracks_;
    double share_ = 0;
    std::int64_t corruptSamples_ = 0;
    std::vector<TakenSound> takenSounds_;
};

} // namespace spectrail
