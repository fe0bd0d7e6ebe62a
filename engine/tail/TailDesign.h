#pragma once

#include "engine/compat/TailDesign.h" // IWYU pragma: export
