#pragma once

// The list of the preset browser.

#include "app/presets/Favourites.h"
#include "app/presets/PresetLibrary.h"

#include <QList>
#include <QString>
#include <QStringList>
#include <QVariantList>

namespace spectrail::ui {

/// All, the favourites, the user's own, and each category.
QStringList presetFilters();

/// Returns the rows of Presets::rows that have every word of `search`. `filter` is an index into presetFilters. The
/// user's presets come from the index as it is so far, so this never touches the disk.
QList<QVariantList> presetRows(const PresetLibrary& library, const Favourites& favourites, const QString& search,
                               int filter);

} // namespace spectrail::ui
