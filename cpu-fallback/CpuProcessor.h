#pragma once

#include "cpu-fallback/compat/Stages.h" // IWYU pragma: export
