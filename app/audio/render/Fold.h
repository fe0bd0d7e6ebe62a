#pragma once

#include "app/audio/files/Spool.h"
#include "app/compute/Fourier.h"

#include <functional>

namespace spectrail {

/// A loop that sound is added to. What lies past its end comes round to its start.
class Fold {
public:
    explicit Fold(Position loopFrames) : loopFrames_(loopFrames) {}

    /// Where nothing was added it reads as silence, though it may count fewer frames than the loop has.
    const Spool& sound() const { return sound_; }

    void add(Position at, ConstStereoView block);

    /// For a piece of noise that is longer than the loop by `seamFrames`, and begins at 0. Its two ends are
    /// unrelated, so they are faded into each other at constant power.
    void addAcrossSeam(Position at, ConstStereoView block, Position seamFrames);

    /// The power of the loudest sound that `add` has laid over other sound as loud, relative to the loudest of all.
    double overlap() const { return loudestPower_ > 0 ? overlapPower_ / loudestPower_ : 0; }

    /// The usual `seamFrames`: long, so that slow beats pass unnoticed.
    static Position seamFramesFor(Position loopFrames, int sampleRate);

private:
    Position loopFrames_;
    Spool sound_;
    StereoBuffer piece_{4096};
    double overlapPower_ = 0;
    double loudestPower_ = 0;
};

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
