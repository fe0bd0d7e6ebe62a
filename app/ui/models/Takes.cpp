#include "app/ui/models/Takes.h"

#include "app/audio/live/LoopTake.h"
#include "app/audio/render/EmbeddedPreset.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <system_error>
#include <thread>
#include <utility>

namespace spectrail::ui {

Takes::Takes(Document& document, Session& session, Notices& notices)
    : document_(document), session_(session), notices_(notices), folder_(toQString(defaultTakeFolder().string())),
      list_(session.bay().takePlayer, notices), background_(notices) {}

void Takes::setRecording(bool recording) {
    Recorder& recorder = session_.bay().recorder;
    if (!recording) {
        if (!loop_)
            recorder.stop();
    } else if (!recording_) {
        notices_.attempt([&] {
            const int rate = rateForNewTake();
            std::unique_ptr<TakeFile> take = newTake(document_.preset().name, rate);
            list_.protect(take->path());
            recorder.start(std::move(take), rate);
            recording_ = true;
        });
    }
    recording_ = recording_ && recording;
    seconds_ = 0;
    emit recordingChanged();
}

void Takes::chooseFolder(const QUrl& folder) {
    folder_ = folder.toLocalFile();
    emit settingsChanged();
    refresh();
}

void Takes::saveLastMinute() {
    notices_.attempt([&] {
        const auto path = session_.path();
        const auto audio = std::make_shared<StereoBuffer>(path ? path->scope()->lastMinute() : StereoBuffer());
        if (audio->frames() == 0)
            throw Error("Nothing has sounded yet, so there is no last minute to save.");
        const int rate = path->sampleRate();
        const std::shared_ptr<TakeFile> file = newTake("last minute", rate);
        background_.run([this, audio, file, rate]() -> Background::Finish {
            file->write(audio->view());
            file->finish();
            return [this, take = Take{file->path(), static_cast<double>(audio->frames()) / rate}] { announce(take); };
        });
    });
}

bool Takes::saveLoop(const QString& length) {
    return notices_.attempt([&] {
        const double seconds =
            parseValue({.key = "The loop's length", .min = 0.1, .max = 600, .unit = "s"}, length.toStdString());
        if (std::ranges::none_of(document_.preset().voices, &Voice::freeze))
            throw Error("Nothing is frozen, so there is no sound to loop. Press Freeze while a tail rings.");
        const int rate = rateForNewTake();
        document_.awaitCaptures();
        const Path path = datedTakePath(folder(), document_.preset().name + " loop", ".wav");
        // A float WAV, since the seam can rise above the limiter's ceiling.
        auto take = std::make_unique<LoopTake>(path, AudioFormat(path, {}), rate, document_.preset(), seconds);
        const Position frames = take->framesToRecord();
        session_.bay().recorder.start(std::move(take), rate, frames);
        session_.bay().sourceMuted = true;
        loop_ = {path, seconds, static_cast<double>(frames) / rate};
        emit loopChanged();
    });
}

void Takes::cancelLoop() {
    if (loop_)
        session_.bay().recorder.stop();
}

double Takes::loopProgress() const {
    return loop_ ? session_.bay().recorder.seconds() / loop_->secondsToRecord : 0;
}

void Takes::tick() {
    list_.tick();
    Recorder& recorder = session_.bay().recorder;
    const bool recording = recording_ && recorder.isRecording();
    const int seconds = recording ? static_cast<int>(recorder.seconds()) : 0;
    if (recording != recording_ || seconds != seconds_) {
        recording_ = recording;
        seconds_ = seconds;
        emit recordingChanged();
    }
    for (const Take& take : recorder.takeFinished()) {
        if (!recording_)
            list_.protect({});
        if (loop_ && take.file == loop_->file)
            endLoop(take);
        else
            announce(take);
    }
    if (loop_)
        emit loopChanged();
}

void Takes::finishFiles() {
    Recorder& recorder = session_.bay().recorder;
    recorder.stop();
    while (recorder.isRecording())
        std::this_thread::sleep_for(std::chrono::milliseconds(4));
    background_.wait();
}

int Takes::rateForNewTake() const {
    const SessionStatus status = session_.status();
    if (status.state != SessionStatus::State::Running)
        throw Error("There is no audio device, so there is nothing to record. Export renders the file without one.");
    if (recording_ || loop_)
        throw Error(loop_ ? "A loop is being recorded. Try again once it is saved."
                          : "A take is being recorded. End it first.");
    if (session_.bay().recorder.isRecording())
        throw Error("The last take is still being written. Try again in a moment.");
    return status.stream.sampleRate;
}

std::unique_ptr<TakeFile> Takes::newTake(const std::string& label, int sampleRate) const {
    document_.awaitCaptures();
    const Path path = datedTakePath(folder(), label, flac_ ? ".flac" : ".wav");
    return std::make_unique<TakeFile>(
        path, AudioFormat(path, Encoding::Pcm24), sampleRate, usualRefuges(), false,
        metadataOf({.preset = document_.preset(),
                    .stretch = session_.bay().liveInput ? Stretch() : session_.bay().player.stretch()}));
}

void Takes::endLoop(const Take& take) {
    const double seconds = std::exchange(loop_, {})->seconds;
    if (pathExists(take.file))
        announce({take.file, seconds, {}});
    else if (!take.problem.empty())
        notices_.post(Notice::Level::Failure, "The loop was not saved. " + take.problem);
    session_.bay().sourceMuted = false;
    emit loopChanged();
    emit loopEnded();
}

void Takes::announce(const Take& take) {
    const std::string length = formatFixed(take.seconds, 1) + " s";
    if (take.problem.empty())
        notices_.post(Notice::Level::Information, "Saved " + length + " as " + inQuotes(take.file.filename()) + ".");
    else
        notices_.post(Notice::Level::Failure, "The take ended early. " + take.problem + " Its " + length + " are in " +
                                                  inQuotes(take.file) + ".");
    refresh();
}

} // namespace spectrail::ui
