#pragma once

#include "app/compat/QtPresets.h" // IWYU pragma: export
