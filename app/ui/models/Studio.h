#pragma once

#include "app/compat/Studio.h" // IWYU pragma: export
