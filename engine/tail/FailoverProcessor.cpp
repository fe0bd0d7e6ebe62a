#include "engine/tail/FailoverProcessor.h"
#include "engine/compat/Adapter.h"

#include <mutex>
#include <stdexcept>
#include <utility>

namespace spectrail {
namespace {

/// Take-overs in a row, with no checkpoint between them, before one is waited for. Each holds a state in memory.
constexpr int deepestJournal = 4;

} // namespace

FailoverProcessor::FailoverProcessor(FailoverBackend& owner, const GroupShape& shape, Backend* gpu)
    : TailProcessor(shape), owner_(owner), onGpu_(gpu != nullptr) {
    if (gpu == nullptr) {
        cpu_ = processorOn(*owner.cpu_, shape);
    } else {
        gpu_ = processorOn(*gpu, shape);
        journal_ = std::make_unique<FailoverJournal>(shape, owner.policy_.checkpointSeconds);
        arriving_ = GroupState(shape);
    }
    const std::scoped_lock lock(owner_.mutex_);
    owner_.groups_.push_back(this);
}

FailoverProcessor::~FailoverProcessor() {
    const std::scoped_lock lock(owner_.mutex_);
    std::erase(owner_.groups_, this);
}

template <class Work>
bool FailoverProcessor::tryOnGpu(const Work& work) {
    if (!onGpu_)
        return false;
    try {
        work();
        return true;
    } catch (const std::runtime_error& error) {
        owner_.remember(owner_.failure_, error.what());
    }
    cpu_ = journal_->replayOn(*owner_.cpu_);
    onGpu_ = false;
    journal_.reset();
    arriving_ = {};
    return false;
}

template <class Call>
bool FailoverProcessor::attempt(const Call& call) {
    if (tryOnGpu([&] { call(*gpu_); }))
        return true;
    call(*cpu_);
    return false;
}

void FailoverProcessor::setTails(std::span<const TailSettings> voices) {
    if (attempt([&](TailProcessor& processor) { processor.setTails(voices); }))
        journal_->addVoices(voices);
}

template <class Call>
void FailoverProcessor::play(ConstStereoView input, std::optional<Position> start, const Call& call) {
    const bool wasSilent = isSilent();
    if (!attempt(call) || (wasSilent && isSilent())) // silence on silence leaves nothing to replay
        return;
    const double fill = journal_->fill();
    journal_->addHops(input, start);
    tryOnGpu([&] { renewCheckpoint(fill); });
}

void FailoverProcessor::process(Position start, ConstStereoView input, std::span<const StereoView> tails) {
    play(input, start, [&](TailProcessor& processor) { processor.process(start, input, tails); });
}

void FailoverProcessor::skip(ConstStereoView input, std::span<const StereoView> tails) {
    play(input, std::nullopt, [&](TailProcessor& processor) { processor.skip(input, tails); });
}

/// A checkpoint begins when the journal is half full, and its pieces are spread over the next quarter. It is waited for
/// only if the last quarter is not enough for them to arrive.
void FailoverProcessor::renewCheckpoint(double formerFill) {
    if (!saving_ && (journal_->fill() >= 0.5 || journal_->depth() > 0))
        beginCheckpoint(formerFill);
    if (!saving_)
        return;
    if (gpu_->continueSave(arriving_, 4 * (journal_->fill() - fillAtSave_)) || !journal_->hasRoom())
        finishCheckpoint();
}

void FailoverProcessor::beginCheckpoint(double fill) {
    gpu_->beginSave(arriving_);
    journal_->mark();
    saving_ = true;
    fillAtSave_ = fill;
}

void FailoverProcessor::finishCheckpoint() {
    gpu_->finishSave(arriving_);
    journal_->swapCheckpoint(arriving_);
    saving_ = false;
    if (!journal_->hasRoom()) { // one that began early, after a take-over, has freed little
        beginCheckpoint(0);
        finishCheckpoint();
    }
}

void FailoverProcessor::readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) {
    attempt([&](TailProcessor& processor) { processor.readColumn(chosen, rows); });
}

void FailoverProcessor::readEnergies(std::span<float> energies) {
    attempt([&](TailProcessor& processor) { processor.readEnergies(energies); });
}

void FailoverProcessor::readEnvelopes(int voice, StereoView envelopes) {
    attempt([&](TailProcessor& processor) { processor.readEnvelopes(voice, envelopes); });
}

void FailoverProcessor::writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) {
    if (attempt([&](TailProcessor& processor) { processor.writeEnvelopes(voice, envelopes); }))
        journal_->addEnvelopes(voice, envelopes);
}

void FailoverProcessor::save(GroupState& state) {
    saving_ = false;
    attempt([&](TailProcessor& processor) { processor.save(state); });
}

void FailoverProcessor::restore(const GroupState& state) {
    saving_ = false;
    if (onGpu_)
        journal_->restartFrom(state);
    attempt([&](TailProcessor& processor) { processor.restore(state); });
}

void FailoverProcessor::forget() {
    saving_ = false;
    const auto restoreSilence = [this] { // from memory that is there, since an audio thread is waiting
        clear(arriving_.history.view());
        for (GroupState::VoiceState& voice : arriving_.voices)
            clear(voice.envelope.view());
        for (int output = 0; output < shape_.outputs(); ++output)
            clear(GroupState::overlapOf(arriving_, output).view());
        journal_->restartFrom(arriving_);
        gpu_->restore(arriving_);
    };
    if (!tryOnGpu(restoreSilence))
        cpu_->forget();
}

bool FailoverProcessor::takeOver(TailProcessor& former, const StateMap& map) {
    auto* other = dynamic_cast<FailoverProcessor*>(&former);
    if (other == nullptr)
        return false;
    other->tryOnGpu([&] {
        if (other->journal_->depth() < deepestJournal)
            return;
        if (!other->saving_)
            other->beginCheckpoint(0);
        other->finishCheckpoint();
    });
    if (other->onGpu_ != onGpu_)
        return false;

    bool taken = false;
    if (!tryOnGpu([&] { taken = gpu_->takeOver(*other->gpu_, map); }))
        return cpu_->takeOver(other->active(), map);
    if (taken) {
        journal_->continueFrom(std::move(other->journal_), map);
        saving_ = false;
    }
    return taken;
}

} // namespace spectrail
