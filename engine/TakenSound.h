#pragma once

#include "engine/compat/TakenSound.h" // IWYU pragma: export
