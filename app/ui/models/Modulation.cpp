#include "app/ui/models/Modulation.h"

#include "engine/model/ModulatorTable.h"

#include <QList>
#include <QStringList>
#include <QVariantMap>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

namespace spectrail::ui {
namespace {

using Source = Modulator::Source;

constexpr double duckingDb = -20;

Control controlWithKey(const QString& key) {
    return parseTarget(key.toStdString());
}

/// A start that can be heard, and that suits the source: keys play in tune, and a macro sweeps further than an LFO.
double usualDepth(Source source, Control target) {
    const Parameter& moved = parameterOf(target);
    const bool sweeps = source >= Source::Key;
    if (moved.kind == Parameter::Kind::Choice)
        return 1;
    if (moved.unit == "st")
        return sweeps ? 12 : 1;
    if (moved.unit == "dB")
        return source == Source::Envelope ? duckingDb : (sweeps ? 12 : 6);
    if (moved.unit == "bins")
        return target == Control::Shift ? 10 : 1;
    return moved.movesInOctaves() ? 1 : 0.5;
}

bool isDucking(const Modulator& modulator) {
    return modulator.source == Source::Envelope && modulator.depth < 0;
}

void addModulator(Document::State& state, Source source, Control target) {
    std::vector<Modulator>& list = modulatorsFor(target, state.preset(), state.selected());
    if (std::ssize(list) >= (isOfPreset(target) ? maxPresetModulators : maxModulators))
        throw Error(std::string(isOfPreset(target) ? "This preset" : "This voice") + " has " +
                    std::to_string(list.size()) + " modulators, which is the most. Remove one.");
    list.push_back({.source = source,
                    .target = target,
                    .depth = usualDepth(source, target),
                    .rateHz = source == Source::Sine ? 0.5 : Modulator{}.rateHz});
}

void removeModulators(Document::State& state, Control target, const std::function<bool(const Modulator&)>& goes) {
    std::erase_if(modulatorsFor(target, state.preset(), state.selected()),
                  [&](const Modulator& each) { return each.target == target && goes(each); });
}

} // namespace

Modulation::Modulation(Document& document) : document_(document) {
    connect(&document, &Document::changed, this, &Modulation::showRows);
}

QString Modulation::target() const {
    return toQString(parameterOf(target_).key);
}

void Modulation::setTarget(const QString& key) {
    if (const Parameter* found = findParameter(key.toStdString()); found != nullptr && found->control)
        target_ = *found->control;
    showRows();
}

QVariantList Modulation::sources() const {
    QStringList labels{"Sine", "Triangle", "Saw", "Square", "Random", "Input level", "MIDI key"};
    for (int macro = 0; macro < macroCount && !isMacro(target_); ++macro)
        labels << toQString(macroLabel(document_.preset(), macro));
    QVariantList options;
    for (const QString& label : labels)
        options << QVariantMap{{"value", options.size()}, {"label", label}};
    return options;
}

bool Modulation::add(const QString& key) {
    return document_.edit("Modulate",
                          [&](Document::State& state) { addModulator(state, Source::Sine, controlWithKey(key)); });
}

void Modulation::setSource(int number, int source) {
    document_.edit("Modulator source", [&](Document::State& state) {
        Modulator& modulator = *modulatorsOn(target_, state.preset(), state.selected()).at(number);
        const auto wanted = static_cast<Source>(source);
        const bool untouched = modulator.depth == usualDepth(modulator.source, target_);
        // A preset file holds only the settings of the source in use.
        if (settingsOf(wanted).data() != settingsOf(modulator.source).data())
            modulator = {.target = target_, .depth = modulator.depth};
        modulator.source = wanted;
        if (untouched)
            modulator.depth = usualDepth(wanted, target_);
        validate(modulator);
    });
}

void Modulation::remove(int number) {
    document_.edit("Remove modulator", [&](Document::State& state) {
        std::vector<Modulator>& list = modulatorsFor(target_, state.preset(), state.selected());
        list.erase(list.begin() + (modulatorsOn(target_, state.preset(), state.selected()).at(number) - list.data()));
    });
}

void Modulation::removeAll(const QString& key) {
    document_.edit("Remove modulation", [&](Document::State& state) {
        removeModulators(state, controlWithKey(key), [](const Modulator&) { return true; });
    });
}

bool Modulation::ducks(const QString& key) const {
    const Parameter* found = findParameter(key.toStdString());
    const Preset& preset = document_.preset();
    return found != nullptr && found->control &&
           std::ranges::any_of(modulatorsOn(*found->control, preset, document_.selected()),
                               [](const Modulator* each) { return isDucking(*each); });
}

void Modulation::toggleDucking(const QString& key) {
    document_.edit("Ducking", [&](Document::State& state) {
        if (ducks(key))
            removeModulators(state, controlWithKey(key), isDucking);
        else
            addModulator(state, Source::Envelope, controlWithKey(key));
    });
}

void Modulation::nameMacro(const QString& key, const QString& name) {
    document_.edit("Name macro", [&](Document::State& state) {
        state.preset().macroNames.at(indexOf(controlWithKey(key)) - indexOf(Control::Macro1)) =
            name.trimmed().toStdString();
    });
}

void Modulation::showValuesInForce(const std::optional<ControlValues>& values) {
    if (!values_ && !values)
        return;
    values_ = values;
    emit moved();
}

void Modulation::showRows() {
    const Preset& preset = document_.preset();
    QList<QVariantList> rows;
    for (const Modulator* modulator : modulatorsOn(target_, preset, document_.selected())) {
        QStringList keys{"depth"};
        for (const ModulatorSetting& setting : settingsOf(modulator->source))
            keys << toQString(setting.range.key);
        rows.append({static_cast<int>(modulator->source), keys.join(' ')});
    }
    rows_.setRows(rows);

    QList<QVariantList> macros;
    for (int macro = 0; macro < macroCount; ++macro)
        if (usesMacro(preset, macro) || !modulatorsOn(macroControl(macro), preset, 0).empty())
            macros.append(QVariantList{toQString(parameterOf(macroControl(macro)).key)});
    macros_.setRows(macros);
    emit changed();
}

} // namespace spectrail::ui
