#include "engine/tail/FailoverProcessor.h"

#include "engine/tail/StateTransfer.h"

#include <mutex>
#include <stdexcept>
#include <utility>

namespace spectrail {
namespace {

/// After this many changes of voices with no checkpoint between them, a checkpoint is waited for. Each change keeps
/// a state in memory.
constexpr int deepestJournal = 4;

} // namespace

FailoverProcessor::FailoverProcessor(GpuFailover& owner, const GroupShape& shape,
                                     std::shared_ptr<GpuThread::Request> request)
    : GroupProcessor(shape), owner_(owner), request_(std::move(request)), awaitsGpu_(request_ != nullptr) {
    if (request_)
        journal_ = std::make_unique<FailoverJournal>(shape, owner.policy_.checkpointSeconds);
    moveToGpuIfReady();
    if (!onGpu_)
        cpu_ = owner.cpu_->makeGroupProcessor(shape);
    if (awaitsGpu_) {
        voicesForGpu_.reserve(shape.voices);
        stateForGpu_ = GroupState(shape);
    }
    const std::scoped_lock lock(owner_.mutex_);
    owner_.groups_.push_back(this);
}

FailoverProcessor::~FailoverProcessor() {
    {
        const std::scoped_lock lock(owner_.mutex_);
        std::erase(owner_.groups_, this);
    }
    journal_.reset(); // first, since checkpoints lie in the GPU's pinned memory
    arriving_.reset();
    if (request_)
        owner_.gpu_.cancel(request_, owner_.policy_.patienceSeconds);
}

template <class Work>
bool FailoverProcessor::tryOnGpu(const Work& work) {
    if (!onGpu_)
        return false;
    try {
        work();
        return true;
    } catch (const std::runtime_error& error) {
        owner_.gpu_.fail(error.what());
    }
    cpu_ = journal_->replayOn(*owner_.cpu_);
    onGpu_ = false;
    journal_.reset();
    arriving_.reset();
    return false;
}

template <class Call>
bool FailoverProcessor::attempt(const Call& call) {
    if (tryOnGpu([&] { call(gpu()); }))
        return true;
    call(*cpu_);
    return false;
}

/// The CPU's processor stays until the end, since destroying it could keep this thread waiting for FFTW's planner.
void FailoverProcessor::moveToGpuIfReady() {
    if (!awaitsGpu_ || !request_->isDone)
        return;
    onGpu_ = request_->processor != nullptr && owner_.failure().empty();
    awaitsGpu_ = false;
    if (!onGpu_ || !cpu_)
        return;
    if (!cpu_->isSilent()) {
        cpu_->save(stateForGpu_);
        restartFrom(std::move(stateForGpu_));
    }
    if (!voicesForGpu_.empty())
        setTails(voicesForGpu_);
}

void FailoverProcessor::setTails(std::span<const TailSettings> voices) {
    if (attempt([&](GroupProcessor& processor) { processor.setTails(voices); }))
        journal_->addVoices(voices);
    else if (awaitsGpu_)
        voicesForGpu_.assign(voices.begin(), voices.end());
}

template <class Call>
void FailoverProcessor::play(ConstStereoView input, std::optional<Position> start, const Call& call) {
    moveToGpuIfReady();
    const bool wasSilent = isSilent();
    if (!attempt(call) || (wasSilent && isSilent())) // silence on silence leaves nothing to replay
        return;
    const double fill = journal_->fill();
    journal_->addHops(input, start);
    tryOnGpu([&] { renewCheckpoint(fill); });
}

void FailoverProcessor::process(Position start, ConstStereoView input, std::span<const StereoView> tails) {
    play(input, start, [&](GroupProcessor& processor) { processor.process(start, input, tails); });
}

void FailoverProcessor::skip(ConstStereoView input, std::span<const StereoView> tails) {
    play(input, std::nullopt, [&](GroupProcessor& processor) { processor.skip(input, tails); });
}

/// A checkpoint begins when the journal is half full, and its pieces are spread over the next quarter. It is waited for
/// only if the last quarter is not enough for them to arrive.
void FailoverProcessor::renewCheckpoint(double formerFill) {
    if (!arriving_ && (journal_->fill() >= 0.5 || journal_->depth() > 0))
        requestCheckpoint(formerFill);
    if (!arriving_)
        return;
    if (gpu().continueCheckpoint(4 * (journal_->fill() - fillAtRequest_)) || !journal_->hasRoom())
        awaitCheckpoint();
}

void FailoverProcessor::requestCheckpoint(double fill) {
    arriving_ = gpu().beginCheckpoint();
    journal_->mark();
    fillAtRequest_ = fill;
}

void FailoverProcessor::awaitCheckpoint() {
    gpu().finishCheckpoint();
    journal_->setCheckpoint(std::move(arriving_));
    if (!journal_->hasRoom()) { // one that began early, after a change of voices, has freed little
        requestCheckpoint(0);
        awaitCheckpoint();
    }
}

void FailoverProcessor::readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) {
    attempt([&](GroupProcessor& processor) { processor.readColumn(chosen, rows); });
}

void FailoverProcessor::readEnergies(std::span<float> energies) {
    attempt([&](GroupProcessor& processor) { processor.readEnergies(energies); });
}

void FailoverProcessor::readEnvelopes(int voice, StereoView envelopes) {
    attempt([&](GroupProcessor& processor) { processor.readEnvelopes(voice, envelopes); });
}

void FailoverProcessor::writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) {
    if (attempt([&](GroupProcessor& processor) { processor.writeEnvelopes(voice, envelopes); }))
        journal_->addEnvelopes(voice, envelopes);
}

void FailoverProcessor::save(GroupState& state) {
    arriving_.reset();
    attempt([&](GroupProcessor& processor) { processor.save(state); });
}

void FailoverProcessor::restore(const GroupState& state) {
    if (onGpu_)
        restartFrom(state);
    else
        cpu_->restore(state);
}

/// On the GPU, with a state that the journal keeps as its checkpoint.
void FailoverProcessor::restartFrom(GroupState state) {
    const auto checkpoint = std::make_shared<StoredCheckpoint>(std::move(state));
    arriving_.reset();
    journal_->restartFrom(checkpoint);
    tryOnGpu([&] { gpu().restore(checkpoint->state()); });
}

void FailoverProcessor::resetToSilence() {
    arriving_.reset();
    if (onGpu_)
        journal_->restartFrom(nullptr);
    attempt([](GroupProcessor& processor) { processor.resetToSilence(); });
}

bool FailoverProcessor::moveStateFrom(GroupProcessor& former, const StateMap& map) {
    auto* other = dynamic_cast<FailoverProcessor*>(&former);
    if (other == nullptr)
        return false;
    other->tryOnGpu([&] {
        if (other->journal_->depth() < deepestJournal)
            return;
        if (!other->arriving_)
            other->requestCheckpoint(0);
        other->awaitCheckpoint();
    });
    moveToGpuIfReady();
    if (other->onGpu_ != onGpu_)
        return false;

    bool moved = false;
    if (!tryOnGpu([&] { moved = gpu().moveStateFrom(other->gpu(), map); }))
        return cpu_->moveStateFrom(other->active(), map);
    if (moved) {
        journal_->continueFrom(std::move(other->journal_), map);
        arriving_.reset();
    }
    return moved;
}

} // namespace spectrail
