#include "app/ui/models/Presets.h"

#include "app/audio/metadata/EmbeddedPreset.h"
#include "app/presets/Categories.h"
#include "app/system/Machine.h"

#include <QList>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace spectrail::ui {

namespace {

enum Filter { AllPresets, FavouritePresets, OwnPresets, FirstCategory };

/// As an index into Presets::filters.
int sectionOf(const PresetLibrary::Entry& entry) {
    const auto holdsIt = [&](const Category& category) {
        return std::ranges::count(category.presets, entry.name()) > 0;
    };
    const std::span<const Category> categories = factoryCategories();
    return entry.isFactory()
               ? FirstCategory + static_cast<int>(std::ranges::find_if(categories, holdsIt) - categories.begin())
               : OwnPresets;
}

bool holdsSound(const Preset& preset) {
    return std::ranges::any_of(preset.voices, [](const Voice& voice) { return static_cast<bool>(voice.held); });
}

/// With words for what it does, which its description may lack.
QString searchedText(const Preset& preset) {
    const auto any = [&](auto has) { return std::ranges::any_of(preset.voices, has); };
    return toQString(preset.name + " " + preset.description + (any(&Voice::freeze) ? " freeze frozen" : "") +
                     (any(&Voice::keys) ? " keys" : "") +
                     (any([](const Voice& voice) { return voice.purity > 0; }) ? " purity" : ""));
}

} // namespace

Presets::Presets(Document& document, Notices& notices)
    : document_(document), notices_(notices), library_(userPresetFolder()),
      favourites_(settingsFolder() / "favourites.json") {
    connect(&document, &Document::changed, this, &Presets::changed);
    connect(this, &Presets::searchChanged, this, &Presets::showRows);
    rescan();
}

QStringList Presets::names() const {
    return {toQString(document_.state().presets[0].name), toQString(document_.state().presets[1].name)};
}

QStringList Presets::filters() {
    QStringList names{"All", "Favourites", "Yours"};
    for (const Category& category : factoryCategories())
        names << toQString(category.name);
    return names;
}

QVariantList Presets::modified() const {
    QVariantList flags;
    for (const Preset& preset : document_.state().presets) {
        const PresetLibrary::Entry* stored = library_.find(preset.name);
        flags << (stored == nullptr || stored->loaded.preset != preset);
    }
    return flags;
}

QVariantList Presets::holdSound() const {
    return {holdsSound(document_.state().presets[0]), holdsSound(document_.state().presets[1])};
}

QString Presets::descriptionOf(int deck) const {
    return toQString(document_.state().presets.at(deck).description);
}

void Presets::load(int deck, const QString& name) {
    document_.edit("Load preset", [&](Document::State& state) {
        const std::string wanted = name.toStdString();
        const bool inLibrary = library_.find(wanted) != nullptr;
        LoadedPreset loaded = !inLibrary && isSoundFile(wanted) ? readAnyPreset(wanted) : library_.open(wanted);
        notices_.warn(loaded.warnings);
        if (dryLock_ || document_.isAllWetSend(deck))
            loaded.preset.dryLevelDb = state.presets.at(deck).dryLevelDb;
        state.presets.at(deck) = std::move(loaded.preset);
        state.selectedVoices.at(deck) = 0;
        state.linked.at(deck) = inLibrary;
    });
}

void Presets::loadDropped(int deck, const QUrl& file) {
    load(deck, file.isLocalFile() ? file.toLocalFile() : file.toDisplayString());
}

void Presets::startNew() {
    document_.edit("New preset", [&](Document::State& state) {
        Preset fresh;
        fresh.name = "Untitled";
        fresh.voices.front().erPattern = EchoPattern::Dense;
        fresh.referenceRate = document_.sampleRate();
        if (dryLock_ || document_.isAllWetSend(state.deck))
            fresh.dryLevelDb = state.preset().dryLevelDb;
        state.preset() = std::move(fresh);
        state.linked[state.deck] = false;
    });
}

void Presets::step(int deck, int steps) {
    const int count = rows_.rowCount();
    if (count == 0)
        return;
    const int row = rowOf(document_.state().presets.at(deck).name);
    const int from = row < 0 && steps < 0 ? 0 : row;
    load(deck, rows_.value(((from + steps) % count + count) % count, "name").toString());
}

void Presets::addAsLayer(const QString& name) {
    document_.edit("Add layer", [&](Document::State& state) {
        state.selected() = static_cast<int>(state.preset().voices.size());
        addLayer(state.preset(), library_.open(name.toStdString()).preset);
    });
}

void Presets::toggleFavourite(const QString& name) {
    notices_.attempt([&] { favourites_.set(name.toStdString(), !favourites_.contains(name.toStdString())); });
    showRows();
}

bool Presets::isOwn(const QString& name) const {
    const PresetLibrary::Entry* entry = library_.find(name.toStdString());
    return entry != nullptr && !entry->isFactory();
}

bool Presets::isFactory(const QString& name) const {
    return library_.find(name.toStdString()) != nullptr && !isOwn(name);
}

bool Presets::save(int deck, const QString& name, const QString& description) {
    const bool saved = document_.edit("Name preset", [&](Document::State& state) {
        Preset& preset = state.presets.at(deck);
        // What is made from Default is a new preset, and is to sound at every rate as it does now.
        if (state.linked[deck] && preset.name == Preset{}.name && preset.referenceRate == anyRate)
            preset.referenceRate = document_.sampleRate();
        preset.name = name.trimmed().toStdString();
        preset.description = description.trimmed().toStdString();
        library_.save(preset, true);
        state.linked[deck] = true;
    });
    showRows();
    if (saved)
        notices_.post(Notice::Level::Information,
                      "Saved \"" + name.trimmed().toStdString() +
                          (holdsSound(document_.state().presets.at(deck)) ? "\", with its frozen sound." : "\"."));
    return saved;
}

bool Presets::saveInPlace(int deck) {
    const QString name = toQString(document_.state().presets.at(deck).name);
    return document_.state().linked[deck] && isOwn(name) && save(deck, name, descriptionOf(deck));
}

bool Presets::rename(const QString& name, const QString& newName) {
    const bool renamed = document_.edit("Name preset", [&](Document::State& state) {
        library_.rename(name.toStdString(), newName.trimmed().toStdString());
        for (Preset& preset : state.presets)
            if (preset.name == name.toStdString())
                preset.name = newName.trimmed().toStdString();
    });
    if (renamed && favourites_.contains(name.toStdString()))
        notices_.attempt([&] {
            favourites_.set(name.toStdString(), false);
            favourites_.set(newName.toStdString(), true);
        });
    showRows();
    return renamed;
}

bool Presets::remove(const QString& name) {
    const bool removed = notices_.attempt([&] { library_.remove(name.toStdString()); });
    if (removed && favourites_.contains(name.toStdString()))
        toggleFavourite(name);
    showRows();
    return removed;
}

bool Presets::importFile(const QUrl& file, bool asLayer) {
    return notices_.attempt([&] {
        const LoadedPreset imported = library_.import(file.toLocalFile().toStdString());
        notices_.warn(imported.warnings);
        showRows();
        if (asLayer)
            addAsLayer(toQString(imported.preset.name));
        else
            load(document_.deck(), toQString(imported.preset.name));
    });
}

void Presets::rescan() {
    library_.rescan();
    notices_.attempt([&] { favourites_.reread(); }, "favourites");
    if (library_.problems() != toldProblems_) {
        toldProblems_ = library_.problems();
        notices_.warn(library_.problems());
    }
    showRows();
}

int Presets::rowOf(const std::string& name) const {
    for (int row = 0; row < rows_.rowCount(); ++row)
        if (rows_.value(row, "name") == toQString(name))
            return row;
    return -1;
}

void Presets::showRows() {
    const QStringList words = search_.split(' ', Qt::SkipEmptyParts);
    const QStringList sections = filters();
    std::multimap<int, const Preset*> found;
    for (const PresetLibrary::Entry& entry : library_.entries()) {
        const int section = sectionOf(entry);
        const QString text = searchedText(entry.loaded.preset) + " " + sections.value(section);
        // The one of just that name comes first, under no heading.
        const bool isNamed = search_.trimmed().compare(toQString(entry.name()), Qt::CaseInsensitive) == 0;
        if ((filter_ == AllPresets || filter_ == section ||
             (filter_ == FavouritePresets && favourites_.contains(entry.name()))) &&
            std::ranges::all_of(words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); }))
            found.emplace(isNamed ? AllPresets : section, &entry.loaded.preset);
    }
    QList<QVariantList> rows;
    int lastSection = AllPresets;
    for (const auto& [section, preset] : found) {
        rows.append({toQString(preset->name), toQString(preset->description),
                     section == lastSection ? QString() : sections.value(section),
                     static_cast<int>(preset->voices.size()), favourites_.contains(preset->name), holdsSound(*preset)});
        lastSection = section;
    }
    rows_.setRows(rows);
    emit changed();
}

} // namespace spectrail::ui
