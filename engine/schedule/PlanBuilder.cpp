#include "engine/schedule/PlanBuilder.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace spectrail {

Subgroup::Member PlanBuilder::memberFor(const Tail& tail) const {
    using Watched = Subgroup::Member::Watched;
    Watched watched = Watched::No;
    if (scene.watch && scene.watch->deck == tail.key.deck && tail.stage != Tail::Stage::FadingOut)
        watched = scene.watch->voice == 0 ? Watched::WhileAudible
                                          : (scene.watch->voice == tail.voice.id ? Watched::Yes : Watched::No);
    return {tail.track, tail.voice, tail.design, watched, tail.listensUntil, tail.inPreset, tail.damped};
}

int PlanBuilder::shortestDelayFrames(const GroupKey& key) const {
    int shortest = std::numeric_limits<int>::max();
    for (const Tail& tail : tails)
        if (tail.key == key)
            shortest = std::min(shortest, tail.delayFrames);
    for (const Sum& sum : sums)
        if (sum.key == key)
            shortest = std::min(shortest, sum.delayFrames);
    return shortest;
}

Group::Update PlanBuilder::updateFor(const GroupKey& key, const Backend& backend) const {
    Group::Update update{.shortestDelayFrames = shortestDelayFrames(key)};
    const auto add = [&](std::shared_ptr<InputRing> input, std::vector<Subgroup::Member> members,
                         std::vector<std::shared_ptr<GroupTrack>> outputs) {
        update.subgroups.emplace_back(key.shape(config), key.rateGain(), backend.readsExtras(), std::move(input),
                                      std::move(members), std::move(outputs));
    };

    std::vector<const Tail*> ordered;
    for (const Tail& tail : tails)
        if (tail.key == key)
            ordered.push_back(&tail);
    // By age and not by place in the preset, so that only joining and leaving take a new processor.
    std::ranges::sort(ordered, {}, &Tail::number);

    std::vector<Subgroup::Member> shared;
    for (const Tail* tail : ordered)
        if (!tail->input)
            shared.push_back(memberFor(*tail));
    std::vector<std::shared_ptr<GroupTrack>> outputs;
    for (const Sum& sum : sums)
        if (sum.key == key)
            outputs.push_back(sum.track);
    // The first subgroup takes the sums. Even one whose voices have all left must be played out and kept silent.
    if (!shared.empty())
        add(nullptr, std::move(shared), std::exchange(outputs, {}));
    for (const Tail* tail : ordered)
        if (tail->input)
            add(tail->input, {memberFor(*tail)}, std::exchange(outputs, {}));
    return update;
}

MotionPlan PlanBuilder::motionPlan() const {
    MotionPlan plan{.automation = automationEvents(scene.automation, config.sampleRate)};
    for (const Tail& tail : tails) {
        const std::shared_ptr<PresetMotion> preset(tail.presetState, &tail.presetState->motion);
        const std::shared_ptr<VoiceMotion> motion(tail.voiceState, &tail.voiceState->motion);
        PresetMotion*& deck = plan.decks[indexOf(tail.key.deck)];
        if (tail.stage == Tail::Stage::Active)
            deck = preset.get();
        if (std::ranges::count(plan.presets, preset) == 0)
            plan.presets.push_back(preset);
        if (std::ranges::count(plan.voices, motion, &MotionPlan::Voice::motion) > 0)
            continue;

        std::vector<Modulator> modulators = tail.voice.modulators;
        if (!tail.inPreset && deck == preset.get()) // a voice that was removed has no say in its preset
            for (Modulator& modulator : modulators)
                modulator.depth = isOfVoice(modulator.target) ? modulator.depth : 0;
        plan.voices.push_back({motion, preset.get(), tail.key.deck, tail.voice.id, tail.inPreset, tail.voice.seed,
                               std::move(modulators)});
    }
    return plan;
}

std::shared_ptr<Plan> PlanBuilder::planFor(const std::map<GroupKey, std::shared_ptr<Group>>& groups) const {
    auto plan = std::make_shared<Plan>();
    plan->motion = motionPlan();
    for (const auto& [key, group] : groups)
        plan->groups.push_back({group, shortestDelayFrames(key)});

    std::array<std::vector<EchoMix::Voice>, 2> echoes;
    std::array<std::vector<TailMix::Tail>, 2> played;
    for (const Tail& tail : tails) {
        const int deck = indexOf(tail.key.deck);
        Group* group = groups.at(tail.key).get();
        const VoiceMotion* motion = &tail.voiceState->motion;
        const MotionPlan::Voice& voice = *std::ranges::find(
            plan->motion.voices, motion, [](const MotionPlan::Voice& entry) { return entry.motion.get(); });
        const bool active = tail.stage == Tail::Stage::Active;
        if (active || tail.input)
            echoes[deck].push_back({active ? designTaps(tail.voice, config.sampleRate) : EchoTaps{}, motion,
                                    voice.preset, tail.index, &tail.player->meter, group, tail.input});
        const bool selected = scene.watch == Scene::Watch{tail.key.deck, tail.voice.id};
        played[deck].push_back({tail.track, tail.player, group, &voice, voice.preset, tail.index, tail.delayFrames,
                                tail.stage == Tail::Stage::FadingOut, selected ? nullptr : tail.sum.get()});
    }
    for (const Sum& sum : sums) {
        const bool fadesOut = std::ranges::none_of(
            tails, [&](const Tail& tail) { return sum.belongsWith(tail) && tail.stage != Tail::Stage::FadingOut; });
        played[indexOf(sum.key.deck)].push_back({.track = sum.track,
                                                 .player = sum.player,
                                                 .group = groups.at(sum.key).get(),
                                                 .preset = &sum.presetState->motion,
                                                 .delayFrames = sum.delayFrames,
                                                 .fadesOut = fadesOut});
    }
    for (const int deck : {0, 1}) {
        plan->echoes[deck] = EchoMix(std::move(echoes[deck]), config.blockFrames);
        plan->tails[deck] = TailMix(std::move(played[deck]), config.blockFrames);
    }
    return plan;
}

} // namespace spectrail
