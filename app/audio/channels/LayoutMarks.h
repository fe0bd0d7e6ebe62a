#pragma once

#include "app/audio/files/LayoutMarks.h" // IWYU pragma: export
