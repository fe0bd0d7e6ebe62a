#pragma once

#include "app/presets/PresetIndex.h"
#include "app/ui/models/Background.h"

#include <QObject>

namespace spectrail::ui {

/// Brings the index of the user's presets up to date, away from the window's thread: first the names, which is quick,
/// and then the summaries.
class LibraryScan : public QObject {
    Q_OBJECT

public:
    /// `index` must outlive it.
    LibraryScan(PresetIndex& index, Notices& notices);

    void start();

signals:
    /// The listing may have changed. Any thread may emit it.
    void progressed();

private:
    PresetIndex& index_;
    Background names_;
    Background summaries_; ///< a separate thread, since its priority is lowered for good
    LatestRequest request_;
};

} // namespace spectrail::ui
