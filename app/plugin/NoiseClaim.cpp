#include "app/plugin/NoiseClaim.h"

#include "app/plugin/Workers.h"
#include "app/system/ProcessWide.h"
#include "engine/model/Resolution.h"

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

namespace spectrail::plugin {
namespace {

/// Far from the steps of --seed, of a batch's takes and of a layout's channels. Projects depend on it.
constexpr std::int64_t variantSeedStep = 6'700'417'003;

struct Claims {
    std::mutex mutex;
    std::vector<NoiseClaim*> all;
};

/// The LV2, the VST3 and the CLAP share it. The number in its name stands for the layout of Claims and NoiseClaim.
Claims& claims() {
    static auto& shared = processWide<Claims>("spectrail-noise-1");
    return shared;
}

Preset withNoiseVariant(Preset preset, int variant) {
    preset = withOwnModulators(std::move(preset));
    Preset moved = preset;
    offsetSeeds(moved, variant * variantSeedStep);
    for (std::size_t index = 0; index < preset.voices.size(); ++index) {
        Voice& voice = preset.voices[index];
        for (Modulator& modulator : voice.modulators)
            modulator.seed = modulator.seed.value_or(voice.seed);
        for (Modulator& modulator : preset.modulators) // these follow the first voice
            modulator.seed = modulator.seed.value_or(voice.seed);
        voice.seed = moved.voices[index].seed;
    }
    return preset;
}

} // namespace

NoiseClaim::NoiseClaim() : runChores_(&Workers::doChoresIfRunning) {
    const std::scoped_lock lock(claims().mutex);
    claims().all.push_back(this);
}

NoiseClaim::~NoiseClaim() {
    const std::scoped_lock lock(claims().mutex);
    std::erase(claims().all, this);
}

void NoiseClaim::restore(int variant) {
    const std::scoped_lock lock(claims().mutex);
    variant_ = stored_ = variant;
}

int NoiseClaim::variant() const {
    const std::scoped_lock lock(claims().mutex);
    return variant_;
}

int NoiseClaim::store() {
    const std::scoped_lock lock(claims().mutex);
    return stored_ = variant_;
}

void NoiseClaim::applyTo(Scene& scene, int sampleRate) {
    Sources sources;
    for (const std::optional<Preset>& deck : scene.decks)
        for (std::size_t index = 0; deck && index < deck->voices.size(); ++index) {
            const Voice& voice = deck->voices[index];
            sources.emplace(voice.seed, atRate(voice, deck->referenceRate, sampleRate).size);
            if (voice.erPattern == EchoPattern::Dense)
                sources.emplace(voice.seed, 0);
        }

    std::unique_lock lock(claims().mutex);
    sources_ = std::move(sources);
    const int variant = variant_ = bestVariant();
    isContested_ = false;
    for (NoiseClaim* other : claims().all)
        if (clashesWith(*other, variant))
            isContested_ = other->isContested_ = true;
    lock.unlock();

    for (std::optional<Preset>& deck : scene.decks)
        if (deck && variant != 0)
            deck = withNoiseVariant(std::move(*deck), variant);
}

bool NoiseClaim::activate() {
    if (isActive_.exchange(true) || !isContested_)
        return false;
    needsReview_ = true;
    return true;
}

void NoiseClaim::reviewPicks() {
    std::set<void (*)()> formats;
    std::unique_lock lock(claims().mutex);
    for (NoiseClaim* claim : claims().all)
        if (claim->isTentative() && claim->bestVariant() != claim->variant_) {
            claim->needsReview_ = true;
            formats.insert(claim->runChores_);
        }
    lock.unlock();
    for (const auto runChores : formats)
        runChores();
}

bool NoiseClaim::mustMove() {
    if (!needsReview_.exchange(false))
        return false;
    const std::scoped_lock lock(claims().mutex);
    return bestVariant() != variant_;
}

bool NoiseClaim::clashesWith(const NoiseClaim& other, int variant) const {
    return &other != this && other.variant_ == variant &&
           std::ranges::any_of(sources_, [&](const auto& source) { return other.sources_.contains(source); });
}

int NoiseClaim::bestVariant() const {
    const auto isFree = [this](int variant) {
        return std::ranges::none_of(claims().all, [&](const NoiseClaim* other) {
            return other->isActive_ && clashesWith(*other, variant) && !(variant == stored_ && other->isTentative());
        });
    };
    if (isTentative() && isFree(stored_))
        return stored_;
    if (isFree(variant_))
        return variant_;

    // A variant that no other instance has at all stays free whatever presets they load later.
    int unused = 1;
    const auto hasIt = [&](const NoiseClaim* other) { return other->variant_ == unused || other->stored_ == unused; };
    while (std::ranges::any_of(claims().all, hasIt))
        ++unused;
    return unused;
}

} // namespace spectrail::plugin
