#include "app/ui/models/Takes.h"

#include "app/audio/render/EmbeddedPreset.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"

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
        announce(take);
    }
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
    if (session_.bay().recorder.isRecording())
        throw Error("The last take is still being written. Try again in a moment.");
    return status.stream.sampleRate;
}

std::unique_ptr<TakeFile> Takes::newTake(const std::string& label, int sampleRate) const {
    document_.awaitCaptures();
    const Path path = datedTakePath(folder(), label, flac_ ? ".flac" : ".wav");
    const Performance performance = session_.bay().liveInput
                                        ? Performance{document_.preset()}
                                        : Performance{document_.state().presets[document_.deck()],
                                                      *document_.sequence(), session_.bay().player.stretch()};
    return std::make_unique<TakeFile>(path, AudioFormat(path, Encoding::Pcm24), sampleRate, usualRefuges(), false,
                                      metadataOf(performance));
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
