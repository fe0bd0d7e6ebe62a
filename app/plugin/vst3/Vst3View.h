#pragma once

#include "app/plugin/vst3/Vst3Controller.h"

namespace spectrail::plugin::vst3 {

/// Presents an EditorWindow to a VST3 host, which gets the one reference. It keeps the controller alive.
v3_plugin_view** makeVst3View(Vst3Controller& controller);

} // namespace spectrail::plugin::vst3
