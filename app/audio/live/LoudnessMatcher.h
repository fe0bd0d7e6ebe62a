#pragma once

#include "app/audio/meters/LoudnessMatcher.h" // IWYU pragma: export
