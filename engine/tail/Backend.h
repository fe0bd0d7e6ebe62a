#pragma once

// The interface between the engine and whatever computes tails.

#include "engine/base/Buffers.h"
#include "engine/tail/TailCoefficients.h"

#include <bit>
#include <memory>
#include <span>
#include <string>

namespace spectrail {

/// A group is the voices that share one size, one hop and one input, and so one analysis.
struct GroupShape {
    int sampleRate = 48'000;
    int size = 8192;
    int hop = 4096;
    int voices = 1;
    int maxHops = 1; ///< per call; a power of two

    int bins() const { return size / 2 + 1; }
    BlockGeometry geometry() const {
        return {std::countr_zero(static_cast<unsigned>(size)), std::countr_zero(static_cast<unsigned>(hop))};
    }
};

/// Lets SIMD code read whole vectors past the last bin.
inline constexpr int binPadding = 16;

struct TailVoice {
    TailCoefficients coefficients;
    /// Beta for each bin, then binPadding zeros. Immutable, so the same pointer means the same values.
    std::shared_ptr<const Floats> release;
};

/// All that a processor remembers, in a form that any back end can take over.
struct GroupState {
    struct VoiceState {
        StereoBuffer envelope; ///< one value a bin
        StereoBuffer overlap;  ///< the second half of the last block, windowed: one hop
    };

    GroupState() = default;

    /// Silence.
    explicit GroupState(const GroupShape& shape)
        : history(shape.size), voices(shape.voices, {StereoBuffer(shape.bins()), StereoBuffer(shape.hop)}) {}

    static std::uint64_t bytes(const GroupShape& shape) {
        return 2 * sizeof(float) * (shape.size + std::uint64_t(shape.voices) * (shape.bins() + shape.hop));
    }

    StereoBuffer history; ///< the last `size` input frames, oldest first
    std::vector<VoiceState> voices;
};

/// Computes the tails of one group, starting from silence. Construction allocates and plans; the calls below do
/// neither. One thread at a time may call, never the audio callback. A failing device throws std::runtime_error,
/// after which the processor is good only for destruction.
class TailProcessor {
public:
    virtual ~TailProcessor() = default;

    /// One entry a voice, in force from the next hop. Call it before the first.
    virtual void setVoices(std::span<const TailVoice> voices) = 0;

    /// Takes 1 to maxHops whole hops of input that begin at `start`, a multiple of the hop. Writes as many finished
    /// frames to each voice's view in `tails`; they are due at output position `start` plus the tail delay.
    virtual void process(Position start, ConstStereoView input, std::span<const StereoView> tails) = 0;

    /// As process, for hops whose time has passed: the input is remembered, the last block fades out, and the
    /// envelopes stay as they are.
    virtual void skip(ConstStereoView input, std::span<const StereoView> tails) = 0;

    /// Writes to each of the viewRows rows the largest envelope value among its bins (see ViewAxis.h), over both
    /// channels and the voices whose flag in `chosen` is not 0.
    virtual void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) = 0;

    /// Both take a state of this processor's shape.
    virtual void save(GroupState& state) = 0;
    virtual void restore(const GroupState& state) = 0;
};

/// Makes processors, and outlives them. Any thread but the audio callback may call.
class Backend {
public:
    virtual ~Backend() = default;

    /// For the status line: "CPU (AVX2)", or a GPU's name.
    virtual std::string description() const = 0;

    /// Throws std::runtime_error with the cause.
    virtual std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) = 0;

    /// Roughly the main memory that such a processor takes.
    virtual std::uint64_t hostBytes(const GroupShape& shape) const = 0;
};

} // namespace spectrail
