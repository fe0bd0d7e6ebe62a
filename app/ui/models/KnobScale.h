#pragma once

// KnobScale's earlier place.

#include "engine/model/KnobScale.h"

namespace spectrail::ui {

using spectrail::KnobScale;

} // namespace spectrail::ui
