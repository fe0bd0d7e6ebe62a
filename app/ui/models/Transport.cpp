#include "app/ui/models/Transport.h"

#include "app/audio/DemoSounds.h"
#include "app/system/Machine.h"

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

namespace spectrail::ui {
namespace {

constexpr double shortestRegionSeconds = 0.02;
constexpr int mostRecentFiles = 8;

std::function<Path()> demoLocator(int demo) {
    return [demo] { return demoFile(demoSounds()[demo], cacheFolder() / "demos"); };
}

} // namespace

Transport::Transport(Patchbay& bay, Notices& notices) : bay_(bay), notices_(notices), background_(notices) {
    const auto sendLoop = [this] {
        const bool region = loopStart_ >= 0 && loopEnd_ - loopStart_ >= shortestRegionSeconds && loopEnd_ <= duration();
        bay_.player.setLoop({looping_, region ? loopStart_ : 0, region ? loopEnd_ : 0});
    };
    connect(this, &Transport::loopChanged, this, sendLoop);
    sendLoop();
}

Transport::~Transport() {
    ++latestRequest_;
}

void Transport::setLiveInput(bool live) {
    if (live && !liveInput()) {
        bay_.monitoring = false; // before the input can reach the speakers
        setPlaying(false);
    }
    bay_.liveInput = live;
    emit changed();
}

void Transport::setMonitoring(bool monitoring) {
    bay_.monitoring = shownMonitoring_ = monitoring;
    emit changed();
}

void Transport::setPlaying(bool playing) {
    playing_ = playing && (!file_.empty() || loading());
    if (playing_)
        bay_.liveInput = false;
    bay_.player.setPlaying(playing_);
    emit changed();
}

QStringList Transport::demos() {
    QStringList names;
    for (const DemoSound& demo : demoSounds())
        names << toQString(demo.name);
    return names;
}

void Transport::open(const QString& path) {
    load([file = Path(path.toStdString())] { return std::filesystem::absolute(file); }, Occasion::Chosen);
}

void Transport::openUrl(const QUrl& url) {
    if (url.isLocalFile())
        open(url.toLocalFile());
    else
        notices_.post(Notice::Level::Failure, "\"" + url.toDisplayString().toStdString() +
                                                  "\" is not a file on this computer. Download it first.");
}

void Transport::playDemo(int demo) {
    if (demo >= 0 && demo < std::ssize(demoSounds()))
        load(demoLocator(demo), Occasion::Demo);
}

void Transport::resume(const Path& file) {
    if (std::error_code ignored; std::filesystem::exists(file, ignored))
        return load([file] { return file; }, Occasion::Resumed);
    if (!file.empty() && file.parent_path() != cacheFolder() / "demos")
        notices_.post(Notice::Level::Information, inQuotes(file) + " is no longer there, so a demo sound is loaded.");
    loopStart_ = loopEnd_ = 0;
    load(demoLocator(0), Occasion::Resumed);
}

void Transport::seek(double seconds) {
    bay_.player.seek(std::clamp(seconds, 0.0, duration()));
    emit positionChanged(); // which the player is about to report
}

void Transport::setRegion(double from, double to) {
    loopStart_ = std::clamp(std::min(from, to), 0.0, duration());
    loopEnd_ = std::clamp(std::max(from, to), 0.0, duration());
    if (loopEnd_ - loopStart_ < shortestRegionSeconds)
        loopStart_ = loopEnd_ = 0;
    else
        looping_ = true;
    emit loopChanged();
}

void Transport::tick() {
    if (const bool now = monitoring(); now != shownMonitoring_) { // the session can mute it
        shownMonitoring_ = now;
        emit changed();
    }
    if (const bool playing = bay_.player.isPlaying(); playing != playing_) {
        playing_ = playing;
        emit changed();
    }
    if (const double position = bay_.player.positionSeconds(); position != position_) {
        position_ = position;
        emit positionChanged();
    }
}

void Transport::load(std::function<Path()> locate, Occasion occasion) {
    const auto outdated = [this, request = ++latestRequest_] { return latestRequest_ != request; };
    const auto read = [this, outdated, occasion, locate = std::move(locate)]() -> Background::Finish {
        auto reader = std::make_shared<std::unique_ptr<AudioReader>>();
        try {
            *reader = std::make_unique<AudioReader>(locate(), outdated);
        } catch (const Error&) {
            if (outdated())
                return {};
            throw;
        }
        return [this, outdated, occasion, reader, overview = scanOverview(**reader, outdated)] {
            if (!outdated())
                adopt(std::move(*reader), overview, occasion);
        };
    };
    ++loading_;
    emit changed();
    background_.run(read, [this] {
        --loading_;
        setPlaying(playing_);
    });
}

void Transport::adopt(std::unique_ptr<AudioReader> reader, Overview overview, Occasion occasion) {
    notices_.warn(reader->notices());
    file_ = reader->path();
    overview_ = std::move(overview);
    if (occasion != Occasion::Resumed) {
        loopStart_ = loopEnd_ = 0;
        bay_.liveInput = false;
        emit loopChanged();
    }
    bay_.player.open(std::move(reader));
    playing_ = playing_ || occasion == Occasion::Demo;
    if (occasion == Occasion::Chosen) {
        recentFiles_.removeAll(file());
        recentFiles_.prepend(file());
        recentFiles_ = recentFiles_.mid(0, mostRecentFiles);
        emit recentFilesChanged();
    }
    emit fileChanged();
    emit loopChanged();
}

} // namespace spectrail::ui
