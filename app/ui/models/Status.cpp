#include "app/ui/models/Status.h"

#include "app/ui/models/MeterLevel.h"
#include "engine/model/ParameterText.h"

namespace spectrail::ui {
namespace {

constexpr double lineSeconds = 0.2;
constexpr double overloadShownSeconds = 4;

QString deviceText(const SessionStatus& status) {
    const StreamInfo& stream = status.stream;
    if (status.state != SessionStatus::State::Running)
        return status.state == SessionStatus::State::Opening ? "Opening the audio device…" : "No audio device";
    const QString api = stream.api == "pulse" ? "Pulse" : toQString(stream.api).toUpper();
    return api + ": " +
           toQString(stream.output + "  ·  " + formatExact(stream.sampleRate / 1000.0) + " kHz  ·  " +
                     std::to_string(stream.bufferFrames) + " frames");
}

} // namespace

void Status::tick(double seconds) {
    readLevels(seconds);
    overloadSeconds_ -= seconds;
    secondsToNextLine_ -= seconds;
    if (secondsToNextLine_ <= 0) {
        secondsToNextLine_ = lineSeconds;
        readLine();
    }
}

void Status::readLevels(double seconds) {
    Patchbay& bay = session_.bay();
    const Levels levels{nextMeterLevel(levels_.input, bay.inputPeak.take(), seconds),
                        nextMeterLevel(levels_.left, bay.outputPeaks[0].take(), seconds),
                        nextMeterLevel(levels_.right, bay.outputPeaks[1].take(), seconds),
                        bay.limiting.take() > 0.01F ? 1 : std::max(0.0, levels_.limitingSeconds - seconds)};
    if (std::exchange(levels_, levels) != levels)
        emit levelsChanged();
}

void Status::readLine() {
    const SessionStatus status = session_.status();
    Line line{.running = status.state == SessionStatus::State::Running,
              .device = deviceText(status),
              .compute = toQString(compute_.description()),
              .lateBlocks = static_cast<int>(status.engine.lateBlocks),
              .xruns = static_cast<int>(session_.bay().xruns),
              .deviceProblem = toQString(status.problem),
              .refusal = toQString(status.refusal)};
    if (line.running) {
        document_.setSampleRate(status.stream.sampleRate);
        line.inputDevice = toQString(status.stream.input);
        const auto percent = static_cast<int>(std::lround(100 * status.load));
        line.loadPercent = std::abs(percent - line_.loadPercent) > 2 ? percent : line_.loadPercent; // no flicker
        if (const std::vector<int>& delays = status.engine.tailDelayFrames[document_.deck()];
            document_.selected() < std::ssize(delays))
            line.tailDelayMs = framesToMs(delays[document_.selected()], status.stream.sampleRate);
        if (line.tailDelayMs > document_.voice().tailDelayMs + 0.5)
            line.raisedDelay = toQString("now " + displayText(parameter("tail-delay"), line.tailDelayMs));
    }
    if (line.lateBlocks > line_.lateBlocks) {
        overloadSeconds_ = overloadShownSeconds;
        line.overload = toQString(overloadAdvice(status.engine));
    } else if (overloadSeconds_ > 0) {
        line.overload = line_.overload;
    }
    if (std::exchange(line_, line) != line)
        emit changed();
}

} // namespace spectrail::ui
