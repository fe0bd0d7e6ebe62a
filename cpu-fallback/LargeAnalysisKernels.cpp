#include "cpu-fallback/LargeAnalysis.h"

#include <algorithm>
#include <bit>
#include <complex>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu-fallback/LargeAnalysisKernels.cpp"
#include <hwy/foreach_target.h> // compiles this file again for each instruction set

#include <hwy/highway.h>

// With R rows of L samples, X[R m + r] is the transform over j of W(N)^(j r) Y[r, j], where Y is the transform of
// column j. The columns are real, so rows up to R/2 suffice: the others' magnitudes are theirs, mirrored.

HWY_BEFORE_NAMESPACE();
namespace spectrail::cpu::HWY_NAMESPACE::large {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, LargeAnalysis::lanes> d;
constexpr std::ptrdiff_t width = hn::MaxLanes(d);
constexpr std::ptrdiff_t group = LargeAnalysis::lanes; // the tables' unit, which narrower vectors take in parts
constexpr std::ptrdiff_t strip = LargeAnalysis::stripColumns;
constexpr std::ptrdiff_t rowsAhead = 8; // rows lie too far apart for the processor to foresee
using Vector = hn::Vec<decltype(d)>;

struct Complex {
    Vector re;
    Vector im;
};

// clang-format off
HWY_INLINE Complex load(const float* tile, std::ptrdiff_t at) { return {hn::Load(d, tile + 2 * width * at), hn::Load(d, tile + 2 * width * at + width)}; }
HWY_INLINE void store(Complex value, float* tile, std::ptrdiff_t at) { hn::Store(value.re, d, tile + 2 * width * at); hn::Store(value.im, d, tile + 2 * width * at + width); }
HWY_INLINE Complex plus(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
HWY_INLINE Complex minus(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
HWY_INLINE Complex times(Complex a, Complex b) { return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)}; }
HWY_INLINE Complex spread(const std::complex<float>& value) { return {hn::Set(d, value.real()), hn::Set(d, value.imag())}; }
// clang-format on

/// Two steps of decimation in frequency on the points `quarter` apart, which leaves them in bit-reversed order.
template <bool Turned>
HWY_INLINE void butterfly(float* first, std::ptrdiff_t quarter, const std::complex<float>* roots,
                          std::ptrdiff_t power) {
    const Complex evenSum = plus(load(first, 0), load(first, 2 * quarter));
    const Complex evenGap = minus(load(first, 0), load(first, 2 * quarter));
    const Complex oddSum = plus(load(first, quarter), load(first, 3 * quarter));
    const Complex oddGap = minus(load(first, quarter), load(first, 3 * quarter));
    const Complex one{evenGap.re + oddGap.im, evenGap.im - oddGap.re};
    const Complex two = minus(evenSum, oddSum);
    const Complex three{evenGap.re - oddGap.im, evenGap.im + oddGap.re};
    store(plus(evenSum, oddSum), first, 0);
    store(Turned ? times(two, spread(roots[2 * power])) : two, first, quarter);
    store(Turned ? times(one, spread(roots[power])) : one, first, 2 * quarter);
    store(Turned ? times(three, spread(roots[3 * power])) : three, first, 3 * quarter);
}

/// In place, with one transform in each lane. It is all arithmetic, so it has time to `fetch` what the next steps will
/// need, which it calls with each number below the length.
template <class Fetch>
HWY_INLINE void transform(const LargeAnalysis::Pass& pass, float* tile, const Fetch& fetch) {
    std::ptrdiff_t fetched = 0;
    const std::complex<float>* roots = pass.roots.data();
    const std::ptrdiff_t length = pass.length;
    std::ptrdiff_t span = length;
    if (std::countr_zero(static_cast<unsigned>(length)) % 2 == 1) {
        span /= 2;
        for (std::ptrdiff_t at = 0; at < span; ++at) {
            const Complex low = load(tile, at);
            const Complex high = load(tile, at + span);
            store(plus(low, high), tile, at);
            store(times(minus(low, high), spread(roots[at])), tile, at + span);
        }
    }
    for (; span > 4; span /= 4) {
        const std::ptrdiff_t step = length / span;
        for (std::ptrdiff_t block = 0; block < length; block += span) {
            butterfly<false>(tile + 2 * width * block, span / 4, roots, 0);
            for (std::ptrdiff_t at = 1; at < span / 4; ++at) {
                butterfly<true>(tile + 2 * width * (block + at), span / 4, roots, at * step);
                fetch(fetched++ & (length - 1));
            }
        }
    }
    for (std::ptrdiff_t block = 0; block < length; block += 4) {
        butterfly<false>(tile + 2 * width * block, 1, roots, 0);
        fetch(fetched++ & (length - 1));
    }
}

/// Writes lane i of the `width` vectors to `to` + i `stride`.
HWY_INLINE void storeTransposed(const Vector* vectors, float* to, std::ptrdiff_t stride) {
#if HWY_TARGET == HWY_SCALAR
    static_cast<void>(stride);
    hn::Store(vectors[0], d, to);
#else
    Vector quads[width]; // four by four, within each 128 bits
#pragma GCC unroll 2
    for (int first = 0; first < width; first += 4) {
        const Vector* in = vectors + first;
        const Vector low02 = hn::InterleaveLower(d, in[0], in[2]);
        const Vector low13 = hn::InterleaveLower(d, in[1], in[3]);
        const Vector high02 = hn::InterleaveUpper(d, in[0], in[2]);
        const Vector high13 = hn::InterleaveUpper(d, in[1], in[3]);
        quads[first] = hn::InterleaveLower(d, low02, low13);
        quads[first + 1] = hn::InterleaveUpper(d, low02, low13);
        quads[first + 2] = hn::InterleaveLower(d, high02, high13);
        quads[first + 3] = hn::InterleaveUpper(d, high02, high13);
    }
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; ++lane) {
        const Vector upper = quads[width - 4 + lane];
        hn::Store(width == 4 ? upper : hn::ConcatLowerLower(d, upper, quads[lane]), d, to + lane * stride);
        if (width > 4)
            hn::Store(hn::ConcatUpperUpper(d, upper, quads[lane]), d, to + (lane + 4) * stride);
    }
#endif
}

/// Windows a strip of columns into tiles. Two neighbouring sets of real columns make one complex transform.
void gatherStrip(const LargeAnalysis& tables, const float* ring, int ringFrames, std::ptrdiff_t at, const float* window,
                 float* tiles) {
    const std::ptrdiff_t rows = tables.columns.length;
    const std::ptrdiff_t columns = tables.rows.length;
    for (std::ptrdiff_t row = 0; row < rows; ++row, window += strip) {
        const std::ptrdiff_t ahead = at + rowsAhead * columns;
#pragma GCC unroll 4
        for (std::ptrdiff_t column = 0; column < strip; column += 2 * width) {
            __builtin_prefetch(ring + (ahead < ringFrames ? ahead : ahead - ringFrames) + column);
            store({hn::Load(d, ring + at + column) * hn::Load(d, window + column),
                   hn::Load(d, ring + at + column + width) * hn::Load(d, window + column + width)},
                  tiles + column * rows, row);
        }
        at += at + columns < ringFrames ? columns : columns - ringFrames;
    }
}

/// The matrix is laid out as tiles for the second pass: [set of rows][column][re, im][lane].
void transformColumns(const LargeAnalysis& tables, std::ptrdiff_t column, float* tile, float* matrix) {
    const std::ptrdiff_t rows = tables.columns.length;
    const std::ptrdiff_t columns = tables.rows.length;
    const float* nextWindow = tables.window.data() + (column + strip) % columns * rows;
    transform(tables.columns, tile, [&](std::ptrdiff_t point) {
        __builtin_prefetch(nextWindow + 2 * width * point, 0, 2);
        __builtin_prefetch(matrix + 2 * width * (point / (2 * width) * columns + column + point % (2 * width)), 1, 2);
    });

    const int* placeOf = tables.columns.placeOf.data();
    for (std::ptrdiff_t firstRow = 0; firstRow <= rows / 2; firstRow += width) {
        Vector parts[4][width];
#pragma GCC unroll 8
        for (std::ptrdiff_t lane = 0; lane < width; ++lane) {
            const Complex bin = load(tile, placeOf[firstRow + lane]);
            const Complex mirror = load(tile, placeOf[(rows - firstRow - lane) & (rows - 1)]);
            parts[0][lane] = bin.re + mirror.re;
            parts[1][lane] = bin.im - mirror.im;
            parts[2][lane] = bin.im + mirror.im;
            parts[3][lane] = mirror.re - bin.re;
        }
        float* to = matrix + 2 * (firstRow * columns + column * width);

#pragma GCC unroll 4
        for (std::ptrdiff_t part = 0; part < 4; ++part)
            storeTransposed(parts[part], to + part % 2 * width + part / 2 * 2 * width * width, 2 * width);
    }
}

void transformRows(const LargeAnalysis& tables, std::ptrdiff_t firstRow, const float* matrix, float* tile,
                   float* magnitudes) {
    const std::ptrdiff_t rows = tables.columns.length;
    const std::ptrdiff_t columns = tables.rows.length;
    const float* laneTwiddles = tables.laneTwiddles.data() + firstRow % group;
    const std::complex<float>* rowTwiddles = tables.rowTwiddles.data() + firstRow / group * columns;
    for (std::ptrdiff_t column = 0; column < columns; ++column, laneTwiddles += 2 * group) {
        const Complex twiddle =
            times({hn::Load(d, laneTwiddles), hn::Load(d, laneTwiddles + group)}, spread(rowTwiddles[column]));
        store(times(load(matrix + 2 * firstRow * columns, column), twiddle), tile, column);
    }
    const float* nextRows = matrix + 2 * std::min(firstRow + width, rows / 2) * columns;
    transform(tables.rows, tile, [&](std::ptrdiff_t point) {
        __builtin_prefetch(nextRows + 2 * width * point, 0, 2);
        __builtin_prefetch(magnitudes + point / 2 * rows + (point % 2 == 0 ? firstRow : rows - firstRow - width), 1, 2);
    });

    const int* placeOf = tables.rows.placeOf.data();
    const auto magnitudeAt = [&](std::ptrdiff_t bin) HWY_ATTR {
        const Complex value = load(tile, placeOf[bin]);
        return hn::Sqrt(hn::MulAdd(value.re, value.re, value.im * value.im));
    };
    for (std::ptrdiff_t bin = 0; bin < columns / 2; ++bin) {
        float* row = magnitudes + rows * bin;
        if (firstRow == rows / 2) { // it is its own mirror, and the other lanes are rows that are done
            row[firstRow] = hn::GetLane(magnitudeAt(bin));
            continue;
        }
        hn::StoreU(hn::Reverse(d, magnitudeAt(columns - 1 - bin)), d, row + rows - firstRow - (width - 1));
        hn::Store(magnitudeAt(bin), d, row + firstRow);
    }
}

void analyseLargeSimd(const LargeAnalysis& tables, const float* ring, int ringFrames, int first, float* matrix,
                      float* tile, float* magnitudes) {
    const std::ptrdiff_t rows = tables.columns.length;
    for (std::ptrdiff_t left = 0; left < tables.rows.length; left += strip) {
        gatherStrip(tables, ring, ringFrames, (first + left) % ringFrames, tables.window.data() + left * rows, tile);
        for (std::ptrdiff_t column = 0; column < strip; column += 2 * width)
            transformColumns(tables, left + column, tile + column * rows, matrix);
    }
    for (std::ptrdiff_t row = 0; row <= rows / 2; row += width)
        transformRows(tables, row, matrix, tile, magnitudes);
}

} // namespace spectrail::cpu::HWY_NAMESPACE::large

namespace spectrail::cpu::HWY_NAMESPACE {
using large::analyseLargeSimd;
}
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spectrail::cpu {

SPECTRAIL_KERNEL(analyseLarge);

} // namespace spectrail::cpu
#endif
