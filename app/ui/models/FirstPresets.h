#pragma once

#include "app/presets/PresetLibrary.h"

#include <array>
#include <functional>

namespace spectrail::ui {

/// For the decks at the first launch: the best factory presets that leave most of a core free together.
/// `loadOf` gives a voice's share of a core.
std::array<Preset, 2> firstPresets(const PresetLibrary& library, const std::function<double(const Voice&)>& loadOf);

} // namespace spectrail::ui
