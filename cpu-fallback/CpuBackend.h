#pragma once

#include "cpu-fallback/compat/CpuBackend.h" // IWYU pragma: export
