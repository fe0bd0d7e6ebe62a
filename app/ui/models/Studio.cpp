#include "app/ui/models/Studio.h"

#include "app/presets/PresetFile.h"
#include "app/system/Machine.h"

#include <QCoreApplication>

namespace spectrail::ui {

Studio::Studio() : saved_(settingsFolder() / "state.json", document_, settings(), notices_) {
    connect(&transport_, &Transport::changed, this, [this] {
        if (!std::exchange(wasLive_, transport_.liveInput()) && wasLive_)
            setup_.requireInput();
    });
    connect(&setup_, &AudioSetup::changed, this,
            [this] { transport_.setMonitoring(false); }); // it may be a loudspeaker now
    connect(&transport_, &Transport::fileChanged, this, [this] { setProperty("lastFile", transport_.file()); });

    if (!saved_.restore())
        document_.reset(
            {.presets = {presets_.library().open("Default").preset, presets_.library().open("Octave Shimmer").preset}});
    transport_.resume(lastFile_.toStdString());
    setup_.start();

    connect(&timer_, &QTimer::timeout, this, &Studio::tick);
    timer_.start(1000 / ViewColumn::perSecond);
    clock_.start();
}

void Studio::openDropped(const QUrl& url) {
    if (hasPresetExtension(url.toLocalFile().toStdString()))
        presets_.importFile(url);
    else
        transport_.openUrl(url);
}

/// Monitoring, bypass and pause are left out on purpose: each would be a bad surprise at the next launch.
std::vector<SavedState::Setting> Studio::settings() {
    return {
        {"window-width", this, "windowWidth"},
        {"window-height", this, "windowHeight"},
        {"file", this, "lastFile"},
        {"recent-files", &transport_, "recentFiles"},
        {"live-input", &transport_, "liveInput"},
        {"loop", &transport_, "looping"},
        {"loop-start", &transport_, "loopStart"},
        {"loop-end", &transport_, "loopEnd"},
        {"crossfade", &decks_, "crossfade"},
        {"level-match", &decks_, "levelMatch"},
        {"watch-all", &decks_, "watchAll"},
        {"dry-lock", &presets_, "dryLock"},
        {"take-folder", &takes_, "folder"},
        {"take-flac", &takes_, "flac"},
        {"export-format", &exporter_, "format"},
        {"export-stems", &exporter_, "stems"},
        {"export-normalize", &exporter_, "normalize"},
        {"api", &setup_, "api"},
        {"output", &setup_, "output"},
        {"input", &setup_, "input"},
        {"input-channel", &setup_, "inputChannel"},
        {"input-mono", &setup_, "mono"},
        {"rate", &setup_, "sampleRate"},
        {"buffer", &setup_, "bufferFrames"},
        {"view-seconds", &views_, "seconds"},
        {"view-low", &views_, "lowHz"},
        {"view-high", &views_, "highHz"},
        {"view-range", &views_, "rangeDb"},
        {"view-decay", &views_, "showDecay"},
    };
}

void Studio::tick() {
    const double seconds = static_cast<double>(clock_.restart()) / 1000;
    if (stopRequested())
        QCoreApplication::exit();
    for (const Notice& notice : session_.takeNotices())
        notices_.post(notice.level, notice.text);
    transport_.tick();
    takes_.tick();
    exporter_.tick();
    decks_.tick();
    voices_.tick(seconds);
    status_.tick(seconds);
    views_.tick();
}

} // namespace spectrail::ui
