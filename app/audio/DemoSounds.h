#pragma once

#include "app/audio/files/DemoSounds.h" // IWYU pragma: export
