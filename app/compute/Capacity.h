#pragma once

// What this machine can play live.

#include "app/compute/Compute.h"
#include "engine/Scene.h"

#include <array>
#include <map>

namespace spectrail {

/// The share of the processor that tails may take; the rest is for the callback, the window and bad luck.
inline constexpr double usableLoad = 0.7;

/// Times the engine with few and with more default voices, and extrapolates to how many would reach usableLoad.
int measureLiveVoices(Compute& compute, int size, int hop, int sampleRate);

/// Predicts what a group costs on this machine: the back end's own estimate, scaled by one short measurement.
class LoadModel {
public:
    /// `backend` must outlive it.
    LoadModel(TailBackend& backend, int sampleRate);

    /// The share of one core, for voices that are summed but for the selected one. `hop` is the one in force.
    double load(int size, int hop, int voices, int sampleRate, int window = fullWindow) const;

    /// The shortest hop, down to about 40 ms, that leaves such a group playable. halfHop if none shorter does, or if
    /// the size answers fast enough as it is.
    int playableHop(int size, int voices, int sampleRate) const;

    /// The load of playing both decks live on all cores, which should stay within usableLoad.
    double load(const Scene& scene, int sampleRate) const;

private:
    const TailBackend* backend_;
    double scale_ = 1;
};

} // namespace spectrail
