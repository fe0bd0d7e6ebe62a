#pragma once

#include "cpu-fallback/Kernels.h"

#include <complex>
#include <vector>

namespace spectrail::cpu {

/// Window, real transform and magnitudes of a block that does not fit into the cache, in two passes over the memory.
///
/// FFTW's estimated plans take several passes at these sizes, and its measured ones do not repeat from run to run. So
/// this is Bailey's four-step transform: the block is a matrix, whose columns and then whose rows are transformed a few
/// at a time, one in each SIMD lane. Once built, any number of threads may use it at once.
struct LargeAnalysis {
    /// Whether it is quicker than RealTransform.
    static bool pays(int size) { return size >= 32'768; }

    /// The floats of the matrix between the passes.
    static int matrixFloats(int size);

    explicit LargeAnalysis(const Floats& plainWindow);

    /// The most lanes that a pass uses.
    static constexpr int lanes = 8;

    /// The columns that are read together: whole cache lines, a few in a row.
    static constexpr int stripColumns = 64;

    /// A transform down the lanes.
    struct Pass {
        explicit Pass(int points);

        int length;
        std::vector<std::complex<float>> roots; ///< of unity, clockwise
        std::vector<int> placeOf;               ///< where the transform leaves each bin
    };

    Pass columns;
    Pass rows;
    Floats window;                                ///< [strip][row][column]
    Floats laneTwiddles;                          ///< [column][re, im][lane]: the twiddles of the first rows
    std::vector<std::complex<float>> rowTwiddles; ///< [group of rows][column]: what turns those into the others
};

/// The block starts at `first` in a ring of `ringFrames`; both are multiples of 64. `matrix` is scratch, and so is
/// `tile`, of `size` floats.
extern Kernel<void(const LargeAnalysis& tables, const float* ring, int ringFrames, int first, float* matrix,
                   float* tile, float* magnitudes)>
    analyseLarge;

} // namespace spectrail::cpu
