#pragma once

#include "engine/compat/FailoverBackend.h" // IWYU pragma: export
