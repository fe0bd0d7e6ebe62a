#pragma once

#include "engine/compat/VoicePlayer.h" // IWYU pragma: export
