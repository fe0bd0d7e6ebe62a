#pragma once

#include "app/audio/render/EmbeddedPreset.h" // IWYU pragma: export
