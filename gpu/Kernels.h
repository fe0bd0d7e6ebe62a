#pragma once

// The kernels and their arguments. Every pointer is to device memory, and a comment gives its indices, slowest first.

#include "engine/tail/TailCoefficients.h"
#include "engine/tail/ViewAxis.h"
#include "gpu/Handles.h"

#include <cstdint>
#include <variant>

namespace spectrail::gpu {

/// A group whose envelopes have all fallen below this (-240 dB) rests until there is input again.
inline constexpr float restBelow = 1e-12F;

/// What one call works on.
struct Batch {
    BlockGeometry geometry;
    int hops;
    std::int64_t start;
};

/// The outputs that get blocks lie side by side in slots, so that the others cost no transform and no download.
struct VoiceRoute {
    static constexpr std::int32_t mixed = -1;

    std::int32_t slot = mixed;
    bool hasCurve = false;

    bool operator==(const VoiceRoute&) const = default;
};

/// A slot that needs its voices' envelopes whole: that of a sum, or of a voice with pitch, keys or purity.
struct Mix {
    std::int32_t slot = 0;
    std::int32_t firstMember = 0;
    std::int32_t endMember = 0;

    bool operator==(const Mix&) const = default;
};

struct Envelopes {
    const float* before; ///< [voice][channel][bin]
    float* between;      ///< [voice][hop but the last][channel][bin], of mixed voices only
    float* after;        ///< as `before`, and never the same memory: drift crosses threads
};

struct CoarseBin {
    float noise;
    float tonal;
    float offset;
};

/// Along x they are neighbouring samples or bins, so that memory accesses coalesce, and y is a voice, slot or block.
struct Threads {
    int alongX;
    int alongY;
};

struct WindowArguments {
    Batch batch;
    const float* history; ///< [frame][channel], a ring
    int historyFrames;
    int firstFrame; ///< of the first block
    int samples;
    int kinds;            ///< 1, or 2 for the short window and its slope
    const float* windows; ///< [kind][sample]
    float* blocks;        ///< [hop][channel][kind][sample]
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {samples, batch.hops}; }
};

struct SplitArguments {
    int blocks; ///< hops times channels
    int bins;
    const cufftComplex* spectra; ///< [block][kind][bin]
    CoarseBin* coarse;           ///< [block][bin]
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {bins, blocks}; }
};

struct SpreadArguments {
    int blocks;
    int coarseBins;
    int ratio;
    const CoarseBin* coarse; ///< [block][coarse bin]
    cufftComplex* analysis;  ///< [block][fine bin], with the magnitude as its real part
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {(coarseBins - 1) * ratio + 1, blocks}; }
};

struct ShapeArguments {
    Batch batch;
    int voices;
    const TailCoefficients* coefficients; ///< [voice]
    const VoiceRoute* routes;             ///< [voice]
    const float* curves;                  ///< [voice][bin]: the decay curve, of those that have one
    const float* blend;                   ///< see carrierBlend
    const cufftComplex* analysis;         ///< [hop][channel][bin]
    Envelopes envelopes;
    CarrierRecipe* recipes; ///< [voice][hop], of mixed voices only
    cufftComplex* spectra;  ///< [slot][hop][channel][bin]
    std::int32_t* rings;    ///< unless it is null, set to 1 if an envelope ends at restBelow or more
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {batch.geometry.bins(), voices}; }
};

/// A bin of a voice with keys or purity, after its pitch or chord.
struct PlayedBin {
    float left;
    float right;
    float share; ///< of its energy that goes into a line; negative in the bin of that line
};

struct Playing {
    Batch batch;
    int lineRadius;
    const TailCoefficients* coefficients; ///< [voice]
    PlayedBin* bins;                      ///< [voice][hop][bin]
};

struct PlayArguments {
    Playing playing;
    int voices;
    const Chord* chords; ///< [voice]
    Envelopes envelopes;
    SPECTRAIL_HOST_DEVICE Threads threads() const {
        return {playing.batch.hops * playing.batch.geometry.bins(), voices};
    }
};

struct LineArguments {
    Playing playing;
    int voices;
    SPECTRAIL_HOST_DEVICE Threads threads() const {
        return {playing.batch.hops * playing.batch.geometry.bins(), voices};
    }
};

struct MixArguments {
    Playing playing;
    int mixCount;
    const Mix* mixes;
    const std::int32_t* members; ///< voices
    Envelopes envelopes;
    const CarrierRecipe* recipes; ///< [voice][hop]
    cufftComplex* spectra;        ///< [slot][hop][channel][bin]
    SPECTRAIL_HOST_DEVICE Threads threads() const {
        return {playing.batch.hops * playing.batch.geometry.bins(), mixCount};
    }
};

struct OverlapArguments {
    Batch batch;
    int slotCount;
    const std::int32_t* outputs; ///< [slot]
    const float* blocks;         ///< [slot][hop][channel][sample]
    const float* window;         ///< two hops
    float* overlap;              ///< [output][channel][frame of a hop]
    float* tails;                ///< [slot][channel][frame of the batch]
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {2 * batch.geometry.hop(), slotCount}; }
};

struct ColumnArguments {
    int voices;
    int bins;
    const float* envelopes;     ///< [voice][channel][bin]
    const std::uint8_t* chosen; ///< [voice]
    const RowBins* rowBins;     ///< [row]
    float* rows;                ///< [row], zero beforehand
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {viewRows, voices}; }
};

struct EnergyArguments {
    static constexpr int lanes = 256;
    int voices;
    int bins;
    const TailCoefficients* coefficients; ///< [voice]
    const float* envelopes;               ///< [voice][channel][bin]
    float* energies;                      ///< [voice], zero beforehand
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {lanes, voices}; }
};

struct GatherArguments {
    int rows;
    int rowFloats;
    const std::int32_t* sources; ///< [row]: its row in `from`, or -1 to leave it as it is
    const float* from;
    float* to;
    SPECTRAIL_HOST_DEVICE Threads threads() const { return {rowFloats, rows}; }
};

using KernelArguments =
    std::variant<WindowArguments, SplitArguments, SpreadArguments, ShapeArguments, PlayArguments, LineArguments,
                 MixArguments, OverlapArguments, ColumnArguments, EnergyArguments, GatherArguments>;

/// Queues the kernel that takes them.
void launch(const KernelArguments& arguments, const Stream& stream);

/// Loads them now and not at their first launch. Throws if they were not compiled for this device.
void loadKernels();

} // namespace spectrail::gpu
