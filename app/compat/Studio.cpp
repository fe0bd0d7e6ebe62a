#include "app/compat/Studio.h"

#include <QCoreApplication>

#include <utility>

namespace spectrail::ui {
namespace {

Reverb* editedReverb = nullptr;
StudioModel::StartPresets nextStartPresets;

void provideReleasedStudio() {
    StudioModel::setFactory(*QCoreApplication::instance(), [] { return new Studio; });
}

} // namespace

Q_COREAPP_STARTUP_FUNCTION(provideReleasedStudio)

Studio::Studio() : StudioModel(Drivers{}, editedReverb, std::exchange(nextStartPresets, {})) {}

void Studio::makeEditorOf(Reverb* reverb) {
    editedReverb = reverb;
}

void Studio::startWith(const StartPresets& presets) {
    nextStartPresets = presets;
}

} // namespace spectrail::ui
