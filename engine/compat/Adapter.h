#pragma once

#include "engine/compat/Backend.h"

#include <memory>

namespace spectrail {

/// `backend.makeProcessor`, for a back end of any release.
///
/// One that was written for a release gets its voices through `setVoices`. Unless it `readsExtras`, it also gets
/// a new table of betas for each decay, has its sums added up for it, and is not asked for a short window.
std::unique_ptr<TailProcessor> processorOn(Backend& backend, const GroupShape& shape);

} // namespace spectrail
