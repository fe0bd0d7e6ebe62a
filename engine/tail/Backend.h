#pragma once

#include "engine/compat/Backend.h" // IWYU pragma: export
