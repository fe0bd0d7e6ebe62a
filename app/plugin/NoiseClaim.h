#pragma once

#include "engine/Scene.h"

#include <atomic>
#include <cstdint>
#include <set>
#include <utility>

namespace spectrail::plugin {

/// Keeps the instances in a host, of whatever format, from playing the same noise. Their tails would add up like
/// copies.
///
/// Each instance plays one numbered variant of its presets' noise. Variant 0 is the presets' own. An instance keeps the
/// variant that its project has stored, unless an active one already plays that variant of the same seeds.
///
/// Any thread but the audio thread may call, except where noted.
class NoiseClaim {
public:
    NoiseClaim();
    ~NoiseClaim();
    NoiseClaim(const NoiseClaim&) = delete;
    NoiseClaim& operator=(const NoiseClaim&) = delete;

    void restore(int variant);
    int variant() const;
    /// Returns the variant for a project to store. From then on, it does not give way to a restored instance.
    int store();

    /// Picks the variant, and gives the voices of `scene` its seeds. Their modulators move as before.
    void applyTo(Scene& scene, int sampleRate);

    // Any thread. These never allocate or lock.

    /// Returns true if another instance may have taken its noise while it was inactive.
    bool activate();
    void deactivate() { isActive_ = false; }
    void notePlayed() { hasPlayed_ = true; }

    /// A host may activate all instances before it restores any, and they pick variants meanwhile. A pick that was
    /// neither played nor stored gives way to the project's variants. Instances that move for that have loaded their
    /// scenes again when this returns.
    static void reviewPicks();
    /// Whether the scene must be loaded again, after `activate` or `reviewPicks`.
    bool mustMove();

private:
    /// A voice's seed and size. A dense field is the same at every size, and has size 0 here.
    using Sources = std::set<std::pair<std::int64_t, int>>;

    // These need the mutex of the list of all claims.
    bool isTentative() const { return variant_ != stored_ && !hasPlayed_; }
    bool clashesWith(const NoiseClaim& other, int variant) const;
    int bestVariant() const;

    // Other formats, perhaps of another release, read these. After a change, raise the number in `claims`.
    void (*runChores_)(); ///< of the library that this claim belongs to
    Sources sources_;
    int variant_ = 0;
    int stored_ = 0;
    std::atomic<bool> isActive_ = false;
    std::atomic<bool> hasPlayed_ = false;
    std::atomic<bool> isContested_ = false; ///< another instance, active or not, has had the same noise
    std::atomic<bool> needsReview_ = false;
};

} // namespace spectrail::plugin
