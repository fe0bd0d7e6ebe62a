#pragma once

#include "app/ui/models/StudioModel.h"

#include <QObject>

namespace spectrail::ui {

/// The studio as the releases constructed it, with no arguments. In a program that links this class, every QML engine
/// without a factory of its own constructs one.
class Studio : public StudioModel {
    Q_OBJECT

public:
    /// The app's studio, or an editor's after `makeEditorOf`.
    Studio();

    /// Makes the studios that follow editors of `reverb`, which must outlive them. Null makes them the app's again.
    static void makeEditorOf(Reverb* reverb);

    /// Sets the presets that the app's next studio loads.
    static void startWith(const StartPresets& presets);
};

} // namespace spectrail::ui
