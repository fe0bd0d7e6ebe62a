#include "app/cli/Options.h"

#include "app/audio/render/EmbeddedPreset.h"
#include "app/cli/Terminal.h"
#include "app/midi/MidiFile.h"
#include "app/presets/PresetLibrary.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"
#include "engine/model/Cloud.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <span>
#include <utility>

namespace spectrail::cli {
namespace {

/// Only the `first` can bring automation, since that moves every voice.
Performance openPreset(const PresetLibrary& library, const std::string& name, bool first) {
    const bool embedded = library.find(name) == nullptr && isSoundFile(name);
    LoadedPreset loaded;
    Performance performance;
    if (embedded && first) {
        performance = readEmbeddedPerformance(name, loaded.warnings);
    } else {
        loaded = embedded ? readAnyPreset(name) : library.open(name);
        performance.preset = std::move(loaded.preset);
    }
    warn(loaded.warnings);
    return performance;
}

void warnIfIneffective(const Spread& spread, const SoundOptions& sound, const Preset& preset) {
    const std::string key(spread.parameter->key);
    if (std::ranges::count(sound.automation, spread.parameter->control, &Automation::control) > 0)
        say("warning", "--automate gives all voices the same " + key + ", so its --spread is not heard.");
    else if (preset.voices.size() == 1)
        say("warning", "There is only one voice to spread " + key + " over. --cloud makes more.");
}

Performance assemble(const SoundOptions& sound, bool withAutomation) {
    Performance performance;
    if (!sound.presets.empty()) {
        const PresetLibrary library(userPresetFolder());
        performance = openPreset(library, sound.presets.front(), withAutomation);
        for (const std::string& name : std::span(sound.presets).subspan(1))
            addLayer(performance.preset, openPreset(library, name, false).preset);
    }
    const auto dropCurve = [&](std::optional<Control> control) {
        std::erase_if(performance.automation, [&](const Automation& curve) { return curve.control == control; });
    };
    const Preset given = performance.preset;
    for (const std::string& assignment : sound.assignments) {
        asUsage("--set: ", [&] { applyAssignment(performance.preset, assignment); });
        dropCurve(parameter(assignment.substr(0, assignment.find('='))).control);
    }
    for (std::size_t index = 0; index < given.voices.size(); ++index)
        if (Voice& voice = performance.preset.voices[index]; given.voices[index].holds() && !voice.holds())
            voice.held = {};
    asUsage("--cloud: ",
            [&] { warn(makeCloud(performance.preset, everyVoiceOf(performance.preset), sound.cloudCopies).warnings); });
    offsetSeeds(performance.preset, sound.seed);
    for (const Spread& spread : sound.spreads) {
        applySpread(spread, performance.preset, everyVoiceOf(performance.preset));
        dropCurve(spread.parameter->control);
        warnIfIneffective(spread, sound, performance.preset);
    }
    if (sound.midiFile)
        performance.notes = readMidiFile(*sound.midiFile);
    for (const Automation& curve : sound.automation) {
        if (std::ranges::count(sound.automation.data(), &curve, curve.control, &Automation::control) == 1)
            say("warning", "--automate has more than one curve for " + std::string(parameterOf(curve.control).key) +
                               ", and only the last is used. Put all its points into one.");
        dropCurve(curve.control);
        performance.automation.push_back(curve);
    }
    if (performance.stretch.acts() && !sound.stretchFactor)
        say("note", "The preset's file was made with --stretch " + formatExact(performance.stretch.factor) +
                        ", which holds here too. --stretch 1 leaves it out.");
    performance.stretch.factor = sound.stretchFactor.value_or(performance.stretch.factor);
    for (const std::string& assignment : sound.stretchAssignments)
        asUsage("--stretch-set: ", [&] { performance.stretch.assign(assignment); });
    if (!sound.stretchAssignments.empty() && !performance.stretch.acts())
        say("warning", "--stretch-set does nothing without a --stretch above 1.");
    return performance;
}

} // namespace

void asUsage(const std::string& prefix, const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        throw UsageError(prefix + error.what());
    }
}

Performance assemblePerformance(const SoundOptions& sound) {
    return assemble(sound, true);
}

Preset assemblePreset(const SoundOptions& sound) {
    return assemble(sound, false).preset;
}

} // namespace spectrail::cli
