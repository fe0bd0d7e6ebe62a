#include "engine/Engine.h"

#include "engine/base/Error.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"
#include "engine/schedule/Planner.h"

namespace spectrail {

struct Engine::Parts {
    Parts(const EngineConfig& config, Backend& backend, WorkerPool& pool)
        : blockFrames(config.blockFrames), mixer(config, pool), planner(config, backend, mixer) {}

    int blockFrames;
    Mixer mixer;
    Planner planner;
};

double EngineStatus::load(int cores) const {
    double busiest = 0;
    double total = 0;
    for (const GroupStatus& group : groups) {
        busiest = std::max(busiest, group.load);
        total += group.load;
    }
    return std::max(busiest, total / cores);
}

Engine::Engine(const EngineConfig& config, Backend& backend, WorkerPool& pool) {
    if (config.sampleRate < minSampleRate || config.sampleRate > maxSampleRate)
        throw Error("The sample rate is " + formatCount(config.sampleRate) + " Hz, and Spectrail works from " +
                    formatCount(minSampleRate) + " to " + formatCount(maxSampleRate) + " Hz.");
    parts_ = std::make_unique<Parts>(config, backend, pool);
}

Engine::~Engine() = default;

void Engine::load(const Scene& scene, int deviceFrames) {
    try {
        parts_->planner.load(scene, deviceFrames);
    } catch (const std::bad_alloc&) {
        throw Error("There is not enough memory for these voices. Use fewer voices or a smaller size.");
    }
}

void Engine::maintain() {
    parts_->planner.maintain();
}

void Engine::process(ConstStereoView input, StereoView output, const Taps& taps) {
    const FlushDenormals flush;
    for (int at = 0; at < input.frames; at += parts_->blockFrames) {
        const int frames = std::min(parts_->blockFrames, input.frames - at);
        parts_->mixer.process(input.slice(at, frames), output.slice(at, frames), taps, at);
    }
}

void Engine::send(const Event& /*event*/) {}

void Engine::schedule(const Event& /*event*/) {}

std::optional<ControlValues> Engine::valuesInForce(Deck /*deck*/, VoiceId /*voice*/) const {
    return std::nullopt;
}

void Engine::setBlend(const Blend& blend) {
    parts_->mixer.setBlend(blend);
}

EngineStatus Engine::status() const {
    EngineStatus status{.position = parts_->mixer.progress().position,
                        .lateBlocks = parts_->planner.formerLateBlocks(),
                        .corruptSamples = parts_->mixer.corruptSamples()};
    const std::shared_ptr<const Plan> plan = parts_->planner.latest();
    if (!plan)
        return status;
    for (const Plan::GroupEntry& entry : plan->groups) {
        const Group::Statistics statistics = entry.group->statistics();
        status.groups.push_back(
            {entry.group->size(), entry.group->hop(), entry.voices, statistics.load, entry.group->finished()});
        status.lateBlocks += statistics.lateBlocks;
        if (!statistics.failure.empty())
            status.failure = statistics.failure;
    }
    for (const Plan::VoiceEntry& voice : plan->voices) {
        if (voice.index >= 0)
            status.tailDelayFrames[indexOf(voice.deck)].push_back(voice.sound.tailDelayFrames);
        else
            ++status.ringingTails;
    }
    return status;
}

void Engine::readEnvelopes(std::span<float> rows) const {
    std::ranges::fill(rows, 0.0F);
    if (const std::shared_ptr<const Plan> plan = parts_->planner.latest())
        for (const Plan::GroupEntry& entry : plan->groups)
            entry.group->mergeColumn(rows);
}

std::vector<float> Engine::takeVoicePeaks(Deck deck) {
    std::vector<float> peaks;
    if (const std::shared_ptr<const Plan> plan = parts_->planner.latest())
        for (const Plan::VoiceEntry& voice : plan->voices) {
            const float peak = voice.player->meter.take();
            if (voice.deck == deck && voice.index >= 0)
                peaks.push_back(peak);
        }
    return peaks;
}

} // namespace spectrail
