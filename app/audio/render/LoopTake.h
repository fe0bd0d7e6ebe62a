#pragma once

#include "app/compat/LoopTake.h" // IWYU pragma: export
