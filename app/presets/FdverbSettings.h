#pragma once

#include "app/presets/core/FdverbSettings.h" // IWYU pragma: export
