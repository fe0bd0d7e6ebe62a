#include "app/plugin/Player.h"

#include "app/system/Machine.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <thread>
#include <utility>

namespace spectrail::plugin {

Player::Player(int sampleRate, Compute& compute, HostValues& values)
    : sampleRate_(sampleRate), values_(values), engine_({.sampleRate = sampleRate,
                                                         .live = true,
                                                         .blockFrames = 1024,
                                                         .memoryLimitBytes = availableMemoryBytes(),
                                                         .waitsForTails = true},
                                                        compute.backend(), compute.pool()) {}

void Player::load(const Scene& scene, HostMask setByHost) {
    if (!scene.decks[1])
        playsB_ = false;
    engine_.load(scene);
    // The engine only sees how scenes differ, and would miss a knob that is turned back to where the host found it.
    for (const Deck deck : {Deck::A, Deck::B}) {
        const std::optional<Preset>& preset = scene.decks[indexOf(deck)];
        forEachId(preset && playsA_ ? setByHost & deckIds : 0, [&](int id) {
            const Parameter& entry = hostParameter(id);
            for (int voice = 0; voice < (entry.belongsToPreset() ? 1 : std::ssize(preset->voices)); ++voice)
                engine_.send({controlOf(entry), valueOf(entry, *preset, voice), deck, preset->voices[voice].id});
        });
    }
    playsB_ = scene.decks[1].has_value();
    justLoaded_ = playsA_.exchange(true);
    if (const std::scoped_lock lock(scopeMutex_); scope_)
        scope_->forgetLoudness();
}

void Player::setTrims(const std::array<float, 2>& trims) {
    trims_[0] = trims[0];
    trims_[1] = trims[1];
}

void Player::setMeasuring(bool measuring, double loudnessOffsetDb) {
    if (measuring == (scope_ != nullptr))
        return;
    std::unique_ptr<Scope> scope =
        measuring ? std::make_unique<Scope>(engine_, sampleRate_, nullptr, loudnessOffsetDb) : nullptr;
    while (lentScope_.exchange(scope.get()) != scope_.get())
        std::this_thread::yield();
    const std::scoped_lock lock(scopeMutex_);
    scope_.swap(scope);
}

void Player::process(const HostBlock& block) {
    if (!playsA_)
        return block.passInput();
    // A scene may bring values that the host has moved on from. They arrive in this block, and are mended in the next.
    const HostMask stale = justLoaded_ && justLoaded_.exchange(false) ? allHostIds : 0;
    scheduleValues(values_.takeChanges(HostValues::Audio) | (std::exchange(toRepeat_, stale) & values_.ownedByHost()));
    applyBlend();
    followTransport(block);
    for (const HostBlock::Note& note : block.notes)
        engine_.schedule({.control = Control::Note, .value = 1.0 * note.number, .position = position_ + note.frame});

    if (lentScope_ == nullptr)
        engine_.process(block.input, block.output);
    else
        processAndMeasure(block.input, block.output);
    position_ += block.input.frames;
}

void Player::applyBlend() {
    const Blend blend{.crossfade = playsB_ ? static_cast<float>(values_[Crossfade]) : 0,
                      .trims = {trims_[0], trims_[1]},
                      .bypass = values_[Bypass] != 0};
    if (blend.crossfade != blend_.crossfade || blend.trims != blend_.trims || blend.bypass != blend_.bypass)
        engine_.setBlend(blend_ = blend);
}

void Player::scheduleValues(HostMask ids) {
    forEachId(ids & deckIds, [this](int id) {
        for (const Deck deck : {Deck::A, Deck::B})
            engine_.schedule({.control = controlOf(hostParameter(id)), .value = values_[id], .deck = deck});
    });
}

void Player::followTransport(const HostBlock& block) {
    constexpr double roundingBeats = 1e-3; // hosts count in floats, and only a jump is worth an event
    if (std::exchange(tempoBpm_, block.tempoBpm) != block.tempoBpm)
        engine_.schedule({.control = Control::Tempo, .value = tempoBpm_, .position = position_});
    if (block.beat && std::abs(*block.beat - expectedBeat_) > roundingBeats) {
        expectedBeat_ = *block.beat;
        engine_.schedule({.control = Control::Beat, .value = expectedBeat_, .position = position_});
    }
    expectedBeat_ += block.input.frames * tempoBpm_ / 60 / sampleRate_;
}

void Player::processAndMeasure(ConstStereoView input, StereoView output) {
    using Block = Scope::Block;
    for (int at = 0; at < input.frames; at += Scope::blockFrames) {
        measured_.frames = std::min(Scope::blockFrames, input.frames - at);
        const ConstStereoView in = input.slice(at, measured_.frames);
        const StereoView out = output.slice(at, measured_.frames);
        copySanitised(in, measured_.view(Block::Input));
        engine_.process(in, out, {.decks = {measured_.view(Block::DeckA), measured_.view(Block::DeckB)}});
        copy(out, measured_.view(Block::Output));
        if (!playsB_)
            copy(measured_.view(Block::DeckA), measured_.view(Block::DeckB));

        inputPeak_.report(peakOf(measured_.view(Block::Input)));
        for (const int channel : {0, 1})
            outputPeaks_[channel].report(peakOf({out.channel(channel), out.channel(channel), out.frames}));
        if (Scope* scope = lentScope_; scope != nullptr && lentScope_.compare_exchange_strong(scope, nullptr)) {
            scope->push(measured_);
            lentScope_ = scope;
        }
    }
}

Readings Player::takeReadings() {
    const std::scoped_lock lock(scopeMutex_);
    if (!scope_)
        return {};
    return {inputPeak_.take(),
            {outputPeaks_[0].take(), outputPeaks_[1].take()},
            scope_->loudnessOffsetDb(),
            scope_->takeColumns()};
}

} // namespace spectrail::plugin
