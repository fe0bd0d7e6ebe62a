#pragma once

#include "gpu/compat/CudaBackend.h" // IWYU pragma: export
