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

/// The rows of Presets::rows that have every word of `search`. `filter` is an index into presetFilters. It takes the
/// user's presets as far as the index knows them, and never touches the disk.
QList<QVariantList> presetRows(const PresetLibrary& library, const Favourites& favourites, const QString& search,
                               int filter);

} // namespace spectrail::ui
