#include "engine/tail/FailoverBackend.h"

#include <stdexcept>

namespace spectrail {
namespace {

int logFrames(const GroupShape& shape, double checkpointSeconds) {
    constexpr double mostBytesPerSecond = 200e6; // a huge state is copied less often, or there would be no time left
    const double seconds =
        std::max(checkpointSeconds, static_cast<double>(GroupState::bytes(shape)) / mostBytesPerSecond);
    return static_cast<int>(seconds * shape.sampleRate) + shape.maxHops * shape.hop;
}

} // namespace

/// A GPU processor with what it takes to replace it.
class FailoverBackend::Guarded : public TailProcessor {
public:
    Guarded(FailoverBackend& owner, const GroupShape& shape)
        : owner_(owner), shape_(shape), active_(owner.gpu_->makeProcessor(shape)), checkpoint_(shape), spare_(shape),
          log_(logFrames(shape, owner.policy_.checkpointSeconds)) {
        ++owner_.groupsOnGpu_;
    }

    ~Guarded() override {
        if (onGpu_)
            --owner_.groupsOnGpu_;
    }

    void setVoices(std::span<const TailVoice> voices) override {
        attempt([&] { active_->setVoices(voices); });
        voices_.assign(voices.begin(), voices.end());
        if (onGpu_ && logged_ > 0)
            changes_.push_back({logged_, voices_});
        else
            checkpointVoices_ = voices_;
    }

    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override {
        attempt([&] { active_->process(start, input, tails); });
        logStart_ = start - logged_;
        keep(input, false);
    }

    void skip(ConstStereoView input, std::span<const StereoView> tails) override {
        attempt([&] { active_->skip(input, tails); });
        keep(input, true);
    }

    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override {
        attempt([&] { active_->readColumn(chosen, rows); });
    }

    void save(GroupState& state) override {
        attempt([&] { active_->save(state); });
    }

    void restore(const GroupState& state) override {
        checkpoint_ = state;
        restartLog();
        attempt([&] { active_->restore(state); });
    }

private:
    struct Change {
        int atFrame;
        std::vector<TailVoice> voices;
    };

    template <class Call>
    void attempt(const Call& call) {
        if (onGpu_) {
            try {
                return call();
            } catch (const std::runtime_error& error) {
                failOver(error.what());
            }
        }
        call();
    }

    void keep(ConstStereoView input, bool skipped) {
        if (!onGpu_)
            return;
        copy(input, log_.view().from(logged_));
        skippedHops_.insert(skippedHops_.end(), input.frames / shape_.hop, skipped);
        logged_ += input.frames;
        if (logged_ + shape_.maxHops * shape_.hop <= log_.frames())
            return;
        save(spare_); // a failure halfway must leave the last good copy alone
        std::swap(checkpoint_, spare_);
        restartLog();
    }

    void restartLog() {
        logged_ = 0;
        skippedHops_.clear();
        changes_.clear();
        checkpointVoices_ = voices_;
    }

    void failOver(const std::string& cause) {
        onGpu_ = false;
        --owner_.groupsOnGpu_;
        owner_.remember(owner_.failure_, cause);
        active_ = owner_.cpu_->makeProcessor(shape_);
        active_->restore(checkpoint_);
        if (!checkpointVoices_.empty())
            active_->setVoices(checkpointVoices_);

        std::vector<StereoView> discarded;
        for (GroupState::VoiceState& voice : spare_.voices)
            discarded.push_back(voice.overlap.view());
        auto change = changes_.begin();
        for (int at = 0; at <= logged_; at += shape_.hop) {
            for (; change != changes_.end() && change->atFrame == at; ++change)
                active_->setVoices(change->voices);
            if (at < logged_ && skippedHops_[at / shape_.hop])
                active_->skip(log_.view().slice(at, shape_.hop), discarded);
            else if (at < logged_)
                active_->process(logStart_ + at, log_.view().slice(at, shape_.hop), discarded);
        }
    }

    FailoverBackend& owner_;
    GroupShape shape_;
    std::unique_ptr<TailProcessor> active_;
    bool onGpu_ = true;
    std::vector<TailVoice> voices_;

    GroupState checkpoint_;
    GroupState spare_;
    std::vector<TailVoice> checkpointVoices_;
    StereoBuffer log_;
    Position logStart_ = 0;
    int logged_ = 0;
    std::vector<bool> skippedHops_;
    std::vector<Change> changes_;
};

FailoverBackend::FailoverBackend(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu, const Policy& policy)
    : gpu_(std::move(gpu)), cpu_(std::move(cpu)), policy_(policy) {}

std::string FailoverBackend::description() const {
    const std::scoped_lock lock(mutex_);
    if (!failure_.empty())
        return cpu_->description() + ": the GPU failed";
    if (!refusal_.empty())
        return (groupsOnGpu_ > 0 ? gpu_->description() + " and " : "") + cpu_->description() + ": " + refusal_;
    if (groupsOnGpu_ == 0 && policy_.leastGpuFrames > 0)
        return cpu_->description() + ": too little work to pay for a launch on the " + gpu_->description();
    return gpu_->description() + (policy_.leastGpuFrames > 0 ? "; small groups stay on the CPU" : "");
}

std::unique_ptr<TailProcessor> FailoverBackend::makeProcessor(const GroupShape& shape) {
    if (suitsGpu(shape)) {
        try {
            auto processor = std::make_unique<Guarded>(*this, shape);
            if (GroupState::bytes(shape) >= refusedBytes_) // a smaller success says nothing of the refused group
                remember(refusal_, {});
            return processor;
        } catch (const std::runtime_error& error) {
            if (policy_.insist)
                throw;
            refusedBytes_ = GroupState::bytes(shape);
            remember(refusal_, error.what());
        }
    }
    return cpu_->makeProcessor(shape);
}

std::uint64_t FailoverBackend::hostBytes(const GroupShape& shape) const {
    const std::uint64_t guard =
        2 * GroupState::bytes(shape) + 2 * sizeof(float) * logFrames(shape, policy_.checkpointSeconds);
    return cpu_->hostBytes(shape) + (suitsGpu(shape) ? gpu_->hostBytes(shape) + guard : 0);
}

std::string FailoverBackend::failure() const {
    const std::scoped_lock lock(mutex_);
    return failure_;
}

bool FailoverBackend::suitsGpu(const GroupShape& shape) const {
    return failure().empty() && std::int64_t{shape.voices} * shape.size * shape.maxHops >= policy_.leastGpuFrames;
}

void FailoverBackend::remember(std::string& slot, const std::string& cause) {
    const std::scoped_lock lock(mutex_);
    slot = cause;
}

} // namespace spectrail
