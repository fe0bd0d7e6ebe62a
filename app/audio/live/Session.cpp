#include "app/audio/live/Session.h"

#include "app/system/Machine.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"

#include <utility>

namespace spectrail {

using namespace std::chrono_literals;

Session::Session(Compute& compute, Options options)
    : compute_(compute), options_(std::move(options)), thread_([this] { supervise(); }) {}

Session::~Session() {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
    changed_.notify_all();
}

void Session::load(Scene scene) {
    const std::scoped_lock lock(mutex_);
    wantedScene_ = std::move(scene);
    changed_.notify_all();
}

void Session::open(const DeviceSettings& settings) {
    const std::scoped_lock lock(mutex_);
    wantedSettings_ = settings;
    changed_.notify_all();
}

void Session::setBlend(const Blend& blend, bool matchLevels) {
    {
        const std::scoped_lock lock(mutex_);
        blend_ = blend;
        matchLevels_ = matchLevels;
    }
    applyBlend();
}

SessionStatus Session::status() const {
    std::unique_lock lock(mutex_);
    SessionStatus status = status_;
    const std::shared_ptr<SignalPath> path = path_;
    lock.unlock();
    if (path) {
        status.engine = path->engine().status();
        status.load = std::max(status.engine.load(compute_.pool().threads()), path->callbackLoad());
    }
    return status;
}

std::vector<Notice> Session::takeNotices() {
    for (std::string& text : bay_.player.takeNotices())
        tell(Notice::Level::Warning, std::move(text));
    const std::scoped_lock lock(mutex_);
    return std::exchange(notices_, {});
}

std::shared_ptr<SignalPath> Session::path() const {
    const std::scoped_lock lock(mutex_);
    return path_;
}

void Session::supervise() {
    nameThisThread("session");
    keepLargeBuffersOffTheHeap();
    std::unique_lock lock(mutex_);
    while (!stopping_) {
        std::optional<DeviceSettings> settings = std::exchange(wantedSettings_, std::nullopt);
        const bool sceneChanged = wantedScene_.has_value();
        if (sceneChanged)
            scene_ = std::exchange(wantedScene_, std::nullopt);
        lock.unlock();
        step(std::move(settings), sceneChanged);
        lock.lock();
        changed_.wait_for(lock, 40ms, [&] { return stopping_ || wantedScene_ || wantedSettings_; });
    }
    lock.unlock();
    closeStream();
}

void Session::step(std::optional<DeviceSettings> settings, bool sceneChanged) {
    const bool retryIsDue =
        !stream_ && settings_ && options_.persistent && std::chrono::steady_clock::now() >= nextAttempt_;
    if (settings) {
        settings_ = std::move(settings);
        awaited_.reset();
        closeStream();
        connect();
    } else if (stream_ && stream_->hasDied()) {
        const StreamInfo& lost = stream_->info();
        awaited_ = settings_;
        awaited_->api = lost.api;
        awaited_->output = lost.output;
        awaited_->input = lost.input;
        awaited_->wantsInput = !lost.input.empty();
        stream_.reset();
        reopen(5); // JACK also stops calling after a change of buffer size, and may need a moment after that
    } else if (retryIsDue && awaited_) {
        reopen(1);
    } else if (retryIsDue) {
        connect();
    } else if (stream_ && sceneChanged) {
        loadScene();
    }
    if (stream_)
        watchEngine();
}

/// The same devices and no others: falling back now could move the sound from headphones to loudspeakers.
void Session::reopen(int attempts) {
    for (; attempts > 0; --attempts) {
        try {
            return startStream(*awaited_);
        } catch (const std::exception&) {
            std::this_thread::sleep_for(attempts > 1 ? 250ms : 0ms);
        }
    }
    goDown("The audio device \"" + awaited_->output + "\" (" + awaited_->api + ") has stopped or was unplugged.");
}

/// Tries the wish, and then less and less of it. The default device stands in only until the wish has once been met.
void Session::connect() {
    const DeviceSettings& wish = *settings_;
    DeviceSettings outputOnly = wish;
    outputOnly.wantsInput = false;
    std::vector<DeviceSettings> attempts{wish};
    const auto allow = [&](const DeviceSettings& lesser) {
        if (options_.persistent && std::ranges::count(attempts, lesser) == 0)
            attempts.push_back(lesser);
    };
    allow(outputOnly);
    if (mayFallBack_) {
        allow({.wantsInput = wish.wantsInput});
        allow({});
    }

    std::string firstProblem;
    for (const DeviceSettings& attempt : attempts) {
        try {
            startStream(attempt);
            if (attempt == wish || attempt == outputOnly)
                mayFallBack_ = false;
            if (attempt != wish)
                tell(Notice::Level::Warning,
                     "The chosen devices did not open, so \"" + stream_->info().output + "\" plays" +
                         (wish.wantsInput && !attempt.wantsInput ? ", without an input. " : ". ") + firstProblem);
            return;
        } catch (const std::exception& error) {
            bay_.monitoring = false; // what opens in its place may be a microphone beside a loudspeaker
            if (firstProblem.empty())
                firstProblem = error.what();
        }
    }
    goDown(firstProblem);
}

void Session::startStream(const DeviceSettings& settings) {
    std::unique_ptr<DeviceStream> stream = options_.openStream(settings);
    const StreamInfo info = stream->info();
    std::shared_ptr<SignalPath> playing = path();
    if (!playing || playing->sampleRate() != info.sampleRate) {
        bay_.recorder.stop("The sample rate changed.");
        playing = std::make_shared<SignalPath>(info.sampleRate, compute_, bay_, options_.scope);
        bay_.player.setOutputRate(info.sampleRate);
    }
    std::shared_ptr<SignalPath> former;
    {
        const std::scoped_lock lock(mutex_);
        former = std::exchange(path_, playing);
        status_.stream = info;
    }
    former.reset();
    loadScene();
    applyBlend();
    if (options_.beforeStart)
        options_.beforeStart(info);

    playing->setHushed(false);
    stream->start([this, raw = playing.get()](ConstStereoView input, StereoView output, bool xrun) {
        if (xrun)
            bay_.xruns.fetch_add(1, std::memory_order_relaxed);
        raw->process(input, output);
    });
    stream_ = std::move(stream);
    const std::scoped_lock lock(mutex_);
    status_.state = SessionStatus::State::Running;
    status_.problem.clear();
}

void Session::closeStream() {
    if (!stream_)
        return;
    path()->setHushed(true);
    std::this_thread::sleep_for(30ms + 2000ms * stream_->info().burstFrames / stream_->info().sampleRate);
    stream_.reset();
}

void Session::goDown(const std::string& problem) {
    bay_.recorder.stop(problem);
    bay_.monitoring = false;
    nextAttempt_ = std::chrono::steady_clock::now() + 1s;
    const std::scoped_lock lock(mutex_);
    status_.state = SessionStatus::State::Down;
    status_.problem = problem;
}

void Session::loadScene() {
    if (!scene_)
        return;
    std::string refusal;
    try {
        path()->engine().load(*scene_, status().stream.burstFrames);
    } catch (const std::exception& error) {
        if (!options_.persistent && !stream_) // there is nothing to play on with, so the start fails
            throw;
        refusal = error.what();
    }
    const std::scoped_lock lock(mutex_);
    status_.refusal = refusal;
}

void Session::watchEngine() {
    Engine& engine = path()->engine();
    std::string failure = compute_.gpuFailure();
    try {
        engine.maintain();
    } catch (const std::exception& error) {
        failure = std::string("Tails that have ended could not be freed: ") + error.what();
    }
    if (const std::string cause = engine.status().failure; !cause.empty())
        failure = "Some tails have fallen silent: " + cause + ". Press Panic to rebuild them.";
    if (std::exchange(toldFailure_, failure) != failure && !failure.empty())
        tell(Notice::Level::Warning, failure);
    applyBlend();
}

void Session::applyBlend() {
    const std::scoped_lock lock(mutex_);
    if (!path_)
        return;
    Blend blend = blend_;
    if (matchLevels_ && path_->scope() != nullptr)
        blend.trims = LoudnessMatcher::trimsFor(path_->scope()->loudnessOffsetDb());
    path_->engine().setBlend(blend);
}

void Session::tell(Notice::Level level, std::string text) {
    const std::scoped_lock lock(mutex_);
    notices_.push_back({level, std::move(text)});
}

std::string overloadAdvice(const EngineStatus& status) {
    const auto heaviest = std::ranges::max_element(status.groups, {}, &EngineStatus::GroupStatus::load);
    if (heaviest == status.groups.end() || heaviest->load < 0.4)
        return "Tails came late and were faded, because the machine was busy. A longer tail delay gives them more "
               "time.";
    return "Tails came late and were faded: " + std::to_string(heaviest->voices) +
           (heaviest->voices == 1 ? " voice" : " voices") + " of size " + formatCount(heaviest->size) + " at hop " +
           formatCount(heaviest->hop) + " took " + formatFixed(100 * heaviest->load, 0) +
           "% of the time there is. Use a longer hop, a smaller size or fewer voices.";
}

} // namespace spectrail
