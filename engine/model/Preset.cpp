#include "engine/model/Preset.h"

#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/model/ModulatorTable.h"
#include "engine/model/Resolution.h"
#include "engine/tail/Noise.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>
#include <utility>

namespace spectrail {
namespace {

bool usesSeed(const Preset& preset, std::int64_t seed) {
    return std::ranges::any_of(preset.voices, [&](const Voice& voice) { return voice.seed == seed; });
}

void requireRoom(const Preset& preset, std::size_t moreVoices) {
    if (const std::size_t total = preset.voices.size() + moreVoices; total > maxVoices)
        throw Error("A preset holds at most " + std::to_string(maxVoices) + " voices, and this would make " +
                    std::to_string(total) + ". Remove some first.");
}

/// `voice` as it sounds under the keys of `preset`, as far as its ranges reach.
Voice withPresetKeys(Voice voice, const Preset& preset) {
    for (double* levelDb : {&voice.erLevelDb, &voice.tailLevelDb})
        *levelDb = std::min(*levelDb, preset.wetLevelDb) <= levelOffDb
                       ? levelOffDb
                       : modulated(parameterOf(Control::TailLevel), *levelDb, preset.wetLevelDb);
    voice.decayMs = modulated(parameterOf(Control::Decay), voice.decayMs, std::log2(preset.decayScale));
    voice.pitchSemitones = modulated(parameterOf(Control::Pitch), voice.pitchSemitones, preset.pitchOffsetSemitones);
    return voice;
}

} // namespace

VoiceId newVoiceId() {
    static std::atomic<VoiceId> last = 0;
    return ++last;
}

float levelGain(double levelDb) {
    return levelDb <= levelOffDb ? 0.0F : static_cast<float>(std::exp(levelDb * (std::numbers::ln10 / 20)));
}

bool isAudible(const Preset& preset, const Voice& voice) {
    return !voice.muted && (voice.solo || std::ranges::none_of(preset.voices, &Voice::solo));
}

std::string voiceLabel(const Preset& preset, int index) {
    const std::string& name = preset.voices.at(index).name;
    return name.empty() ? "Voice " + std::to_string(index + 1) : name;
}

std::int64_t unusedSeed(const Preset& preset) {
    // Scattered and not consecutive, or an offset of 1 would hand each voice the noise that its neighbour had.
    for (std::uint64_t attempt = preset.voices.size();; ++attempt) {
        const auto seed = static_cast<std::int64_t>(scramble(attempt) % 10'000);
        if (!usesSeed(preset, seed))
            return seed;
    }
}

void addVoice(Preset& preset, Voice voice) {
    requireRoom(preset, 1);
    voice.id = newVoiceId();
    if (usesSeed(preset, voice.seed))
        voice.seed = unusedSeed(preset);
    preset.voices.push_back(std::move(voice));
}

void addLayer(Preset& preset, const Preset& layer) {
    requireRoom(preset, layer.voices.size());
    const bool amongSolos = std::ranges::any_of(preset.voices, &Voice::solo);
    const Preset source = layer; // a preset may be layered onto itself
    for (int macro = 0; macro < macroCount; ++macro)
        if (usesMacro(source, macro) && !usesMacro(preset, macro)) {
            preset.macros[macro] = source.macros[macro];
            preset.macroNames[macro] = source.macroNames[macro];
        }
    for (const Voice& original : source.voices) {
        Voice voice = withPresetKeys(original, source);
        if (preset.referenceRate != anyRate)
            voice = atRate(std::move(voice), source.referenceRate, preset.referenceRate);
        // Neither side's solo may silence the other.
        voice.muted = !isAudible(source, voice);
        voice.solo = amongSolos && !voice.muted;
        if (voice.name.empty())
            voice.name = source.name;
        addVoice(preset, std::move(voice));
    }
}

void offsetSeeds(Preset& preset, std::int64_t offset) {
    constexpr std::int64_t span = 2 * maxSeed + 1;
    for (Voice& voice : preset.voices)
        voice.seed = (voice.seed + maxSeed + offset % span + span) % span - maxSeed;
}

} // namespace spectrail
