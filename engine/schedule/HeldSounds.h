#pragma once

// The control thread's and the observers' side of held sounds. The groups' side is in SubgroupHolding.cpp.

#include "engine/TakenSound.h"
#include "engine/schedule/Lineup.h"

#include <vector>

namespace spectrail {

/// Whether a voice of `scene`, which has the structure of the lineup, needs a new tail to start from its held sound.
bool lacksHeldSound(const Lineup& lineup, const Scene& scene);

/// Gives each active tail the sound that its voice has in `scene`, if that has changed.
void loadHeldSounds(const Lineup& lineup, const Scene& scene, int sampleRate);

/// See Engine::takeHeldSounds and Engine::awaitHeldSounds.
std::vector<TakenSound> takeHeldSounds(const Lineup& lineup);
void awaitHeldSounds(const Lineup& lineup, const Scene& scene);

} // namespace spectrail
