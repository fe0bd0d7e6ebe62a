#pragma once

#include "gpu/compat/CudaProcessor.h" // IWYU pragma: export
