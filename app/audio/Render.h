#pragma once

#include "app/audio/render/Render.h" // IWYU pragma: export
