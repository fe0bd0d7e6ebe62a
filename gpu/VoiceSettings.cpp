#include "gpu/VoiceSettings.h"

#include "engine/base/Assert.h"

#include <algorithm>

namespace spectrail::gpu {
namespace {

/// A voice reads its betas or its decay curve, never both. Null if it needs neither.
const std::shared_ptr<const Floats>& tableOf(const TailVoice& voice) {
    return voice.extras.fallPerHop == 0 ? voice.release : voice.curve;
}

} // namespace

VoiceSettings::VoiceSettings(const GroupShape& shape, Workspace& workspace)
    : shape_(shape), workspace_(workspace), getsBlocks_(shape.outputs()), tables_(shape.voices) {}

void VoiceSettings::set(std::span<const TailVoice> voices) {
    SPECTRAIL_ASSERT(std::ssize(voices) == shape_.voices);
    for (int voice = 0; voice < shape_.voices; ++voice) {
        SPECTRAIL_ASSERT(voices[voice].extras.sum < shape_.sums);
        workspace_.coefficients.set(voice, voices[voice].coefficients);
        workspace_.extras.set(voice, voices[voice].extras);
    }
    workspace_.coefficients.upload(shape_.voices, workspace_.stream);
    workspace_.extras.upload(shape_.voices, workspace_.stream);
    route(voices);
    uploadTables(voices);
}

void VoiceSettings::route(std::span<const TailVoice> voices) {
    slots_ = mixes_ = 0;
    int members = 0;
    for (int output = 0; output < shape_.outputs(); ++output) {
        const int firstMember = members;
        if (output < shape_.voices) {
            const TailExtras& extras = voices[output].extras;
            const bool own = extras.sum == TailExtras::ownOutput;
            const bool direct = own && extras.pitchStep == transposeUnit;
            workspace_.routes.set(output, {direct ? slots_ : VoiceRoute::mixed, tableOf(voices[output]) != nullptr});
            if (own && !direct)
                workspace_.members.set(members++, output);
            getsBlocks_[output] = own;
        } else {
            for (int voice = 0; voice < shape_.voices; ++voice)
                if (voices[voice].extras.sum == output - shape_.voices)
                    workspace_.members.set(members++, voice);
            getsBlocks_[output] = members > firstMember;
        }
        if (members > firstMember)
            workspace_.mixes.set(mixes_++, {slots_, firstMember, members});
        if (getsBlocks_[output])
            workspace_.slotOutputs.set(slots_++, output);
    }
    workspace_.routes.upload(shape_.voices, workspace_.stream);
    workspace_.members.upload(members, workspace_.stream);
    workspace_.mixes.upload(mixes_, workspace_.stream);
    workspace_.slotOutputs.upload(slots_, workspace_.stream);
}

void VoiceSettings::uploadTables(std::span<const TailVoice> voices) {
    const std::size_t bins = shape_.bins();
    std::size_t staged = 0;
    for (int voice = 0; voice < shape_.voices; ++voice) {
        const std::shared_ptr<const Floats>& table = tableOf(voices[voice]);
        if (!table || table == tables_[voice])
            continue;
        tables_[voice] = table;
        float* onDevice = workspace_.tables.data() + voice * bins;
        if (voice > 0 && table == tables_[voice - 1]) { // layers of one sound share theirs
            workspace_.stream.copy(onDevice - bins, onDevice, bins);
            continue;
        }
        if (staged + bins > workspace_.staging.size()) {
            workspace_.stream.finish();
            staged = 0;
        }
        std::copy_n(table->data(), bins, workspace_.staging.data() + staged);
        workspace_.stream.upload(workspace_.staging.data() + staged, onDevice, bins);
        staged += bins;
    }
    if (staged > 0)
        workspace_.stream.finish();
}

void VoiceSettings::takeTables(const VoiceSettings& former, std::span<const int> map, int firstSource) {
    former.workspace_.stream.finish(); // it may have copies of tables queued
    for (int voice = 0; voice < shape_.voices; ++voice) {
        const bool taken = !tables_[voice] && map[voice] >= 0 && former.tables_[map[voice]];
        workspace_.sources.set(firstSource + voice, taken ? map[voice] : -1);
        if (taken)
            tables_[voice] = former.tables_[map[voice]];
    }
    workspace_.sources.upload(firstSource + shape_.voices, workspace_.stream);
    launch(GatherArguments{shape_.voices, shape_.bins(), workspace_.sources.device() + firstSource,
                           former.workspace_.tables.data(), workspace_.tables.data()},
           workspace_.stream);
}

} // namespace spectrail::gpu
