#pragma once

#include "app/audio/render/Fold.h"
#include "app/compute/Fourier.h"

#include <functional>

namespace spectrail {

/// Mends what Fold::addAcrossSeam does to the steady tones of purity. A tone meets itself there at any phase, and so
/// would swell or vanish. Instead it keeps its level, and its phase glides from the one end to the other.
class ToneSeam {
public:
    /// For each bin, the magnitude is the confidence from 0 to 1 that it contains a tone, and the argument is the phase
    /// by which that tone must be rotated.
    using Tones = Fourier::Spectrum;

    ToneSeam(Position loopFrames, Position seamFrames);

    /// Call this with the same blocks as Fold::addAcrossSeam.
    void add(Position at, ConstStereoView block);

    Tones findTones() const;

    /// With the tones of a mix, its stems still add up to it.
    void mend(Fold& loop, const Tones& tones) const;

private:
    /// Of the window that begins at `start` in the seam. `sampleAt` is asked for places within the seam.
    Fourier::Spectrum spectrumAt(const Fourier& fourier, int start, const std::function<float(int)>& sampleAt) const;

    Position loopFrames_;
    StereoBuffer arriving_; ///< the loop's start
    StereoBuffer leaving_;  ///< what follows its end
    Floats window_;
};

} // namespace spectrail
