#pragma once

// KnobScale's earlier place.

#include "engine/model/KnobScale.h" // IWYU pragma: export

namespace spectrail::ui {

using spectrail::KnobScale;

} // namespace spectrail::ui
