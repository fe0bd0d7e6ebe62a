#pragma once

#include "app/audio/files/PackedMetadata.h" // IWYU pragma: export
