#pragma once

// The interface between the engine and whatever computes tails.

#include "engine/base/Buffers.h"
#include "engine/compat/TailVoice.h"
#include "engine/tail/TailCoefficients.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// Raise this with any change to this file, to BackendModule.h, to the types that they use, or to the formulas.
inline constexpr int backendInterfaceVersion = 8;

inline constexpr int mostLineRadius = 64;

/// A group is the voices that share one size, hop, window and input, and so one analysis.
struct GroupShape {
    int sampleRate = 48'000;
    int size = 8192;
    int hop = 4096;
    int voices = 1;
    int maxHops = 1;          ///< per call; a power of two
    int window = 0;           ///< the short window; 0 for the full one
    int sums = 0;             ///< outputs in which voices are added as spectra, and inverted once
    bool startsGroup = false; ///< a hint that it replaces no processor, for a back end that keeps spare ones
    double renderSeconds = 0; ///< as EngineConfig::renderSeconds

    int bins() const { return size / 2 + 1; }
    int windowSamples() const { return window == 0 ? size : window; }
    int outputs() const { return voices + sums; }
    /// Purity gathers a peak's energy from this many bins to either side.
    int lineRadius() const { return std::clamp(2 * size / windowSamples(), 8, mostLineRadius); }
    /// Where the blocks of the voice with that index go.
    int outputOf(int voice, int sum) const { return sum == TailCoefficients::ownOutput ? voice : voices + sum; }
    BlockGeometry geometry() const {
        return {std::countr_zero(static_cast<unsigned>(size)), std::countr_zero(static_cast<unsigned>(hop))};
    }
};

/// Lets SIMD code read whole vectors past the last bin.
inline constexpr int binPadding = 16;

/// What a processor is told of one voice.
struct TailSettings {
    TailCoefficients coefficients;
    /// The decay curve's factor for each bin, then binPadding zeros; null if it is flat. Immutable, so the same pointer
    /// means the same values.
    std::shared_ptr<const Floats> curve = {};
    /// A promise that nothing will ever read its envelopes outside the band, so that they need not be followed.
    bool onlyBandCounts = false;
    Chord chord = {};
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
        : history(shape.windowSamples()), voices(shape.voices, {StereoBuffer(shape.bins()), StereoBuffer(shape.hop)}),
          sumOverlaps(shape.sums, StereoBuffer(shape.hop)) {}

    static std::uint64_t bytes(const GroupShape& shape) {
        return 2 * sizeof(float) *
               (shape.windowSamples() + std::uint64_t(shape.voices) * shape.bins() +
                std::uint64_t(shape.outputs()) * shape.hop);
    }

    /// By output: the voices', and then the sums'.
    template <class State>
    static auto& overlapOf(State& state, std::size_t output) {
        return output < state.voices.size() ? state.voices[output].overlap
                                            : state.sumOverlaps[output - state.voices.size()];
    }

    StereoBuffer history; ///< the last window of input, oldest first
    std::vector<VoiceState> voices;
    std::vector<StereoBuffer> sumOverlaps;
};

/// A processor's state at one moment, in main memory and in the form that is cheapest for its back end to write. It can
/// still be read after the device has failed. It may outlive its processor, but not its back end.
class Checkpoint {
public:
    virtual ~Checkpoint() = default;

    /// Takes a state of the processor's shape.
    virtual void unpack(GroupState& state) const = 0;
};

/// For each voice and each sum of a processor, its index in the one that went before, or -1 if it is new.
struct StateMap {
    std::vector<int> voices;
    std::vector<int> sums;

    /// The same by output, for a former processor of that shape.
    int outputBefore(std::size_t output, const GroupShape& former) const {
        const int before = output < voices.size() ? voices[output] : sums[output - voices.size()];
        return before >= 0 && output >= voices.size() ? former.voices + before : before;
    }
};

/// Computes the tails of one group, starting from silence. Construction allocates and plans; the calls below do
/// neither. One thread at a time may call, never the audio callback. A failing device throws std::runtime_error,
/// after which the processor is good only for destruction.
class TailProcessor {
public:
    TailProcessor() = default;
    explicit TailProcessor(const GroupShape& madeFor) : shape_(madeFor) {}
    virtual ~TailProcessor() = default;

    const GroupShape& shape() const { return shape_; }

    /// One entry a voice, in force from the next hop. Call it before the first.
    virtual void setTails(std::span<const TailSettings> tails);

    /// Takes 1 to maxHops whole hops of input that begin at `start`, a multiple of the hop. Writes as many finished
    /// frames to each voice's view in `tails`; they are due at output position `start` plus the tail delay.
    ///
    /// The sums' views follow the voices'. Each block of a voice goes to one output, its own or a sum, and an output
    /// keeps its own overlap. So a voice can move between them at any hop, and together they stay what it would be
    /// alone. The view of an output that gets no block, and got none in the hop before, may be empty.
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

    /// Writes for each voice the sum of its squared envelopes, over both channels and the bins of its band. It stands
    /// in for the level of a voice that is summed.
    virtual void readEnergies(std::span<float> energies) { std::ranges::fill(energies, 0.0F); }

    /// True only if silent input would give exact silence.
    virtual bool isSilent() const { return false; }

    /// Carries on from `former`, a processor of the same back end that differs only in its voices and sums. Returns
    /// false if it cannot, and the caller then passes the state through save and restore. After true, `former` is good
    /// only for destruction.
    virtual bool takeOver(TailProcessor& /*former*/, const StateMap& /*map*/) { return false; }

    /// What the checkpoint's three calls were in a release. The engine no longer calls them.
    virtual void beginSave(GroupState& state) { save(state); }
    virtual bool continueSave(GroupState& /*state*/, double /*share*/) { return true; }
    virtual void finishSave(GroupState& /*state*/) {}

    /// Goes back to silence, and keeps its voices.
    virtual void forget() { restore(GroupState(shape_)); }

    /// What setTails was in a release: see compat/TailVoice.h.
    virtual void setVoices(std::span<const TailVoice> voices);

    /// Both take a value for each bin of one voice, and touch nothing else. The defaults move the whole state.
    virtual void readEnvelopes(int voice, StereoView envelopes);
    virtual void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes);

    /// Gives the whole window of input for the next hop. The view need last only until it is asked again.
    using NextWindow = std::function<ConstStereoView()>;

    /// As process, for `hops` whose windows need not follow on from each other. The default moves the whole state.
    virtual void processWindows(Position start, int hops, const NextWindow& nextWindow,
                                std::span<const StereoView> tails);

    /// Starts to copy the present state, in steps, so that hops need not wait for it. The result may be read once
    /// continueCheckpoint has returned true or finishCheckpoint has returned, and until a later checkpoint of this
    /// processor is complete. A save, a restore or `forget` cancels an incomplete one. The default saves at once.
    virtual std::shared_ptr<const Checkpoint> beginCheckpoint();
    /// Asks for more of it, up to `share` of the whole. It never waits. Returns true once all has arrived.
    virtual bool continueCheckpoint(double /*share*/) { return true; }
    virtual void finishCheckpoint() {}

protected:
    GroupShape shape_;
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

    /// backendInterfaceVersion. One that leaves it at 0 was written for a release: see compat/Adapter.h.
    virtual int interfaceVersion() const { return 0; }
    virtual bool readsExtras() const { return interfaceVersion() > 0; }

    /// A cautious estimate of one core's time for one hop, if it takes `inverses` inverse transforms. It is a formula
    /// and not a measurement, so that a preset has the same tail delay every time that it is played.
    virtual double estimatedHopSeconds(const GroupShape& shape, int /*inverses*/) const {
        return secondsPerButterfly * shape.size * shape.geometry().sizeLog2 * (shape.voices + 1);
    }

    /// A number that changes whenever the estimates do, as when groups move between a GPU and the CPU. A live engine
    /// then works out its tail delays and sums again.
    virtual int estimateRevision() const { return 0; }

    /// Differs between any two devices, or versions of their libraries, that could compute different samples.
    virtual std::string identity() const { return description(); }

protected:
    /// About four times what a 2 GHz core takes for a stereo voice, per butterfly of its transform.
    static constexpr double secondsPerButterfly = 3e-9;
};

} // namespace spectrail
