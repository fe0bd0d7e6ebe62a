#pragma once

#include "app/system/Files.h"

namespace spectrail::ui {

/// Moves the file to the desktop's trash. On failure, throws Error and leaves the file in place.
void trashFile(const Path& file);

/// Like trashFile, but where there is no trash, gives the file the extension ".old" instead.
void trashOrSetAside(const Path& file);

} // namespace spectrail::ui
