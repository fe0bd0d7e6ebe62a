#pragma once

// The kernels and their arguments. Every pointer is to device memory, and a comment gives its indices, slowest first.

#include "engine/tail/TailCoefficients.h"
#include "engine/tail/ViewAxis.h"
#include "gpu/Handles.h"

#include <cstdint>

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

/// A slot that needs its voices' envelopes whole: that of a sum, or of a voice with a pitch.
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

struct WindowArguments {
    Batch batch;
    const float* history; ///< [frame][channel], a ring
    int historyFrames;
    int firstFrame; ///< of the first block
    int samples;
    int kinds;            ///< 1, or 2 for the short window and its slope
    const float* windows; ///< [kind][sample]
    float* blocks;        ///< [hop][channel][kind][sample]
};

struct SplitArguments {
    int blocks; ///< hops times channels
    int bins;
    const cufftComplex* spectra; ///< [block][kind][bin]
    CoarseBin* coarse;           ///< [block][bin]
};

struct SpreadArguments {
    int blocks;
    int coarseBins;
    int ratio;
    const CoarseBin* coarse; ///< [block][coarse bin]
    cufftComplex* analysis;  ///< [block][fine bin], with the magnitude as its real part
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
};

struct MixArguments {
    Batch batch;
    int mixCount;
    const Mix* mixes;
    const std::int32_t* members;          ///< voices
    const TailCoefficients* coefficients; ///< [voice]
    Envelopes envelopes;
    const CarrierRecipe* recipes; ///< [voice][hop]
    cufftComplex* spectra;        ///< [slot][hop][channel][bin]
};

struct OverlapArguments {
    Batch batch;
    int slotCount;
    const std::int32_t* outputs; ///< [slot]
    const float* blocks;         ///< [slot][hop][channel][sample]
    const float* window;         ///< two hops
    float* overlap;              ///< [output][channel][frame of a hop]
    float* tails;                ///< [slot][channel][frame of the batch]
};

struct ColumnArguments {
    int voices;
    int bins;
    const float* envelopes;     ///< [voice][channel][bin]
    const std::uint8_t* chosen; ///< [voice]
    const RowBins* rowBins;     ///< [row]
    float* rows;                ///< [row], zero beforehand
};

struct EnergyArguments {
    int voices;
    int bins;
    const TailCoefficients* coefficients; ///< [voice]
    const float* envelopes;               ///< [voice][channel][bin]
    float* energies;                      ///< [voice], zero beforehand
};

struct GatherArguments {
    int rows;
    int rowFloats;
    const std::int32_t* sources; ///< [row]: its row in `from`, or -1 to leave it as it is
    const float* from;
    float* to;
};

/// Each queues one kernel.
void launch(const WindowArguments& arguments, const Stream& stream);
void launch(const SplitArguments& arguments, const Stream& stream);
void launch(const SpreadArguments& arguments, const Stream& stream);
void launch(const ShapeArguments& arguments, const Stream& stream);
void launch(const MixArguments& arguments, const Stream& stream);
void launch(const OverlapArguments& arguments, const Stream& stream);
void launch(const ColumnArguments& arguments, const Stream& stream);
void launch(const EnergyArguments& arguments, const Stream& stream);
void launch(const GatherArguments& arguments, const Stream& stream);

/// Loads them now and not at their first launch. Throws if they were not compiled for this device.
void loadKernels();

} // namespace spectrail::gpu
