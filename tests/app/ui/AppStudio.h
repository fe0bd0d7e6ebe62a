#pragma once

#include "app/ui/models/StudioModel.h"

namespace spectrail::test {

/// The studio as the app constructs it, with the real drivers.
struct AppStudio : ui::StudioModel {
    explicit AppStudio(const StartPresets& presets = {}) : StudioModel(ui::Drivers{}, presets) {}
};

} // namespace spectrail::test
