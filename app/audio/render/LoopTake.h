#pragma once

#include "app/audio/live/LoopTake.h" // IWYU pragma: export
