#pragma once

#include "app/system/Files.h"

namespace spectrail::ui {

/// To the desktop's trash. Throws Error, and the file then stays.
void trashFile(const Path& file);

/// The same. But where there is no trash, the file stays beside its place with the extension ".old".
void trashOrSetAside(const Path& file);

} // namespace spectrail::ui
