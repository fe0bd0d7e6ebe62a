#include "app/ui/models/Voices.h"

#include "app/presets/DoubledKeys.h"
#include "app/presets/core/HeldFormat.h"
#include "app/ui/models/BriefText.h"
#include "app/ui/models/MeterLevel.h"
#include "engine/model/Resolution.h"

#include <QList>
#include <QVariantList>

#include <algorithm>
#include <string>

namespace spectrail::ui {
namespace {

bool isEmptyIn(const Preset& preset, const Voice& voice) {
    const auto lets = [](Control target) { return target == Control::Freeze || target == Control::Gate; };
    return voice.holds() && voice.held.isEmpty() && isAudible(preset, voice) &&
           std::ranges::none_of(voice.modulators, lets, &Modulator::target);
}

void addAndSelect(Document::State& state, const Voice& voice) {
    addVoice(state.preset(), voice);
    state.selected() = static_cast<int>(state.preset().voices.size()) - 1;
}

} // namespace

Voices::Voices(Document& document) : document_(document) {
    connect(&document, &Document::changed, this, [this] {
        showRows();
        emit changed();
    });
}

QString Voices::resolution() const {
    const Resolution given = resolutionOf(document_.voice(), document_.rateOfSizes());
    return "holds pitch to " + briefHz(given.pitchHz) + " and answers in " + briefMs(given.answerMs);
}

bool Voices::haveKeys() const {
    return std::ranges::any_of(document_.preset().voices, &Voice::keys);
}

QString Voices::emptyWarning() const {
    const Preset& preset = document_.preset();
    const auto isEmpty = [&](const Voice& voice) { return isEmptyIn(preset, voice); };
    const auto count = std::ranges::count_if(preset.voices, isEmpty);
    if (count == 0)
        return {};
    const auto first = static_cast<int>(std::ranges::find_if(preset.voices, isEmpty) - preset.voices.begin());
    return toQString((count == 1 ? "\"" + voiceLabel(preset, first) + "\" is" : formatCount(count) + " voices are") +
                     " frozen and empty, and the gate keeps sound out.");
}

bool Voices::freezeIsOpen() const {
    return std::ranges::any_of(document_.preset().voices,
                               [](const Voice& voice) { return voice.freeze && !voice.holds(); });
}

QString Voices::unkeptWarning() const {
    const std::vector<std::string> warnings = unkeptWarnings(document_.preset());
    return warnings.empty() ? QString() : toQString(warnings.front());
}

QString Voices::doubledKeysWarning() const {
    const std::vector<std::string> warnings = doubledKeysWarnings(document_.preset());
    return warnings.empty() ? QString() : toQString(warnings.front());
}

void Voices::removeKeyModulators() {
    document_.edit("Remove modulator", [](Document::State& state) { removeKeyDoubling(state.preset()); });
}

void Voices::openEmptyOnes() {
    document_.edit("Gate", [](Document::State& state) {
        for (Voice& voice : state.preset().voices)
            if (isEmptyIn(state.preset(), voice))
                voice.gate = Gate::Open;
    });
}

void Voices::add() {
    document_.edit("Add voice", [](Document::State& state) { addAndSelect(state, {}); });
}

void Voices::duplicate() {
    document_.edit("Duplicate voice", [](Document::State& state) { addAndSelect(state, state.voice()); });
}

void Voices::remove() {
    if (document_.preset().voices.size() > 1)
        document_.edit("Remove voice", [](Document::State& state) {
            state.preset().voices.erase(state.preset().voices.begin() + state.selected());
        });
}

void Voices::rename(const QString& name) {
    document_.edit("Rename voice", [&](Document::State& state) { state.voice().name = name.trimmed().toStdString(); });
}

void Voices::toggleMute(int voice) {
    document_.edit("Mute", [&](Document::State& state) { state.preset().voices.at(voice).muted ^= true; });
}

void Voices::toggleSolo(int voice) {
    document_.edit("Solo", [&](Document::State& state) { state.preset().voices.at(voice).solo ^= true; });
}

void Voices::showPeaks(std::vector<float> peaks, double seconds) {
    peaks.resize(levels_.size());
    const std::vector<double> before = levels_;
    for (std::size_t voice = 0; voice < levels_.size(); ++voice)
        levels_[voice] = nextMeterLevel(levels_[voice], peaks[voice], seconds);
    if (levels_ != before)
        showRows();
}

void Voices::showRows() {
    const Preset& preset = document_.preset();
    levels_.resize(preset.voices.size());
    QList<QVariantList> rows;
    for (int index = 0; index < std::ssize(preset.voices); ++index) {
        const Voice& voice = preset.voices[index];
        rows.append({toQString(voiceLabel(preset, index)), voice.muted, voice.solo, isAudible(preset, voice),
                     levels_[index], static_cast<bool>(voice.held)});
    }
    rows_.setRows(rows);
}

} // namespace spectrail::ui
