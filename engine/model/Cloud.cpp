#include "engine/model/Cloud.h"

#include "engine/base/Units.h"
#include "engine/model/Spread.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace spectrail {
namespace {

/// Tails with different seeds are uncorrelated, so their powers add up.
double levelOfEachDb(double togetherDb, int copies) {
    return togetherDb - 10 * std::log10(copies);
}

int audibleCopies(const Voice& voice, int copies) {
    while (copies > 1 && levelOfEachDb(voice.tailLevelDb, copies) <= levelOffDb)
        --copies;
    return copies;
}

/// Equal echoes would add up in phase. A voice that sends them to its tail keeps them for that alone.
Voice withoutEarlyPart(Voice voice) {
    voice.erLevelDb = levelOffDb;
    std::erase_if(voice.modulators, [](const Modulator& modulator) { return modulator.target == Control::ErLevel; });
    if (voice.erSend == 0 && std::ranges::count(voice.modulators, Control::ErSend, &Modulator::target) == 0) {
        voice.erPattern = EchoPattern::Random;
        voice.echoes = 0;
    }
    return voice;
}

/// Returns the number of voices that stand at `index` afterwards.
int multiply(Preset& preset, int index, int wanted) {
    Voice& first = preset.voices[index];
    const int copies = audibleCopies(first, wanted);
    first.tailLevelDb = levelOfEachDb(first.tailLevelDb, copies);
    const Voice copy = withoutEarlyPart(first);
    for (int count = 1; count < copies; ++count)
        addVoice(preset, copy);
    std::rotate(preset.voices.begin() + index + 1, preset.voices.end() - (copies - 1), preset.voices.end());
    for (int count = 0; copies > 1 && !copy.name.empty() && count < copies; ++count)
        preset.voices[index + count].name += " " + std::to_string(count + 1);
    return copies;
}

std::string tooQuietWarning(const Preset& preset, std::span<const int> quiet, int copies) {
    const int got = audibleCopies(preset.voices[quiet.front()], copies);
    return "\"" + voiceLabel(preset, quiet.front()) + "\" became " + formatCount(got) +
           (got == 1 ? " voice" : " voices") + " and not " + formatCount(copies) +
           ", since more would each have a tail level of " + formatExact(levelOffDb) + " dB or less, which is off." +
           (quiet.size() > 1 ? " In all, " + formatCount(std::ssize(quiet)) + " voices were too quiet for that many."
                             : "");
}

void lowerTailCurve(std::vector<Automation>& curves, VoiceId voice, std::size_t copies) {
    for (Automation& curve : curves)
        if (curve.control == Control::TailLevel && curve.voice == voice)
            for (Automation::Point& point : curve.points)
                point.value = std::max(levelOfEachDb(point.value, static_cast<int>(copies)), levelOffDb);
}

/// Each different tail delay costs an inverse transform, so the voices share a few.
void spreadOnsets(Preset& preset, std::span<const int> voices, double rangeMs) {
    constexpr double mostOnsets = 8;
    const Parameter& delay = parameter("tail-delay");
    const std::vector<double> shares = spreadShares(delay, preset, voices);
    for (std::size_t place = 0; place < voices.size(); ++place) {
        double& delayMs = preset.voices[voices[place]].tailDelayMs;
        const double step = std::min(std::floor(shares[place] * mostOnsets), mostOnsets - 1);
        delayMs = std::min(delayMs + rangeMs * step / (mostOnsets - 1), delay.max);
    }
}

} // namespace

std::vector<int> Cloud::voices() const {
    std::vector<int> all;
    for (const std::vector<int>& family : families)
        all.insert(all.end(), family.begin(), family.end());
    return all;
}

Cloud makeCloud(Preset& preset, std::span<const int> voices, int copies) {
    std::vector<int> quiet;
    std::size_t added = 0;
    for (const int index : voices) {
        const int audible = audibleCopies(preset.voices.at(index), copies);
        added += audible - 1;
        if (audible < copies)
            quiet.push_back(index);
    }
    requireRoom(preset, added);

    Cloud cloud;
    if (!quiet.empty())
        cloud.warnings.push_back(tooQuietWarning(preset, quiet, copies));
    preset = withOwnModulators(std::move(preset)); // or each copy would move the preset's keys once more
    int inserted = 0;
    for (const int index : voices) {
        const int first = index + inserted;
        const int made = multiply(preset, first, copies);
        std::vector<int>& family = cloud.families.emplace_back(made);
        std::iota(family.begin(), family.end(), first);
        for (Modulator& modulator : preset.modulators)
            modulator.origin.voice += modulator.origin.voice > first ? made - 1 : 0;
        inserted += made - 1;
    }
    return cloud;
}

void shapeCloud(Preset& preset, const Cloud& cloud, const CloudShape& shape) {
    for (const std::vector<int>& family : cloud.families) {
        const Voice original = preset.voices.at(family.front());
        const auto spread = [&](Control control, double low, double high, std::span<const int> voices) {
            const Parameter& entry = parameterOf(control);
            applySpread({&entry, {std::clamp(low, entry.min, entry.max), std::clamp(high, entry.min, entry.max)}},
                        preset, voices);
        };
        const std::span<const int> copies = std::span(family).subspan(1);
        spread(Control::Pan, original.pan - shape.pan, original.pan + shape.pan, copies);
        spread(Control::Decay, original.decayMs / shape.decayFactor, original.decayMs * shape.decayFactor, copies);
        const std::size_t notes = shape.chordSemitones.size();
        for (std::size_t note = 0; note < notes; ++note) {
            std::vector<int> voices;
            for (std::size_t place = note == 0 ? notes : note; place < family.size(); place += notes)
                voices.push_back(family[place]);
            const double pitch = original.pitchSemitones + shape.chordSemitones[note];
            spread(Control::Pitch, pitch - shape.pitchSemitones, pitch + shape.pitchSemitones, voices);
        }
        spreadOnsets(preset, copies, shape.onsetMs);
    }
}

void shareCurves(const Preset& preset, const Cloud& cloud, std::vector<Automation>& curves) {
    const auto isEqualShare = [&](const std::vector<int>& family) {
        return family.size() * cloud.families.size() == preset.voices.size();
    };
    const bool allAlike = !cloud.families.empty() && std::ranges::all_of(cloud.families, isEqualShare);
    if (allAlike)
        lowerTailCurve(curves, Automation::everyVoice, cloud.families.front().size());
    for (const std::vector<int>& family : cloud.families) {
        const VoiceId first = preset.voices[family.front()].id;
        if (const Automation* level = curveFor(curves, Control::TailLevel, first);
            level != nullptr && level->voice != first && !allAlike && family.size() > 1)
            curves.push_back({level->control, level->points, first});
        lowerTailCurve(curves, first, family.size());
        for (const int copy : std::span(family).subspan(1)) {
            const Automation early{Control::ErLevel, {}, preset.voices[copy].id};
            copyCurves(curves, first, early.voice);
            std::erase_if(curves, [&](const Automation& curve) { return curve.hasTargetOf(early); });
        }
    }
}

std::vector<int> everyVoiceOf(const Preset& preset) {
    std::vector<int> indices(preset.voices.size());
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

} // namespace spectrail
