#include "app/ui/models/PresetRows.h"

#include "app/presets/Categories.h"
#include "app/ui/models/Notices.h"

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <utility>

namespace spectrail::ui {
namespace {

enum Filter { AllPresets, FavouritePresets, OwnPresets, FirstCategory };

/// As an index into presetFilters.
int sectionOfFactoryPreset(const std::string& name) {
    const auto holdsIt = [&](const Category& category) { return std::ranges::count(category.presets, name) > 0; };
    const std::span<const Category> categories = factoryCategories();
    return FirstCategory + static_cast<int>(std::ranges::find_if(categories, holdsIt) - categories.begin());
}

/// With words for what it does, which its description may lack.
QString searchedText(const std::string& name, const PresetSummary& summary) {
    return toQString(name + " " + summary.description + (summary.frozen ? " freeze frozen" : "") +
                     (summary.hasKeys ? " keys" : "") + (summary.hasPurity ? " purity" : ""));
}

} // namespace

QStringList presetFilters() {
    return QStringList{"All", "Favourites", "Yours"} + toQStringList(factoryCategories(), &Category::name);
}

QList<QVariantList> presetRows(const PresetLibrary& library, const Favourites& favourites, const QString& search,
                               int filter) {
    const QStringList words = search.split(' ', Qt::SkipEmptyParts);
    const QStringList sections = presetFilters();
    std::multimap<int, std::pair<std::string, PresetSummary>> found;
    const auto consider = [&](const std::string& name, const PresetSummary& summary, int section) {
        const QString text = searchedText(name, summary) + " " + sections.value(section);
        // The one of just that name comes first, under no heading.
        const bool isNamed = search.trimmed().compare(toQString(name), Qt::CaseInsensitive) == 0;
        if ((filter == AllPresets || filter == section || (filter == FavouritePresets && favourites.contains(name))) &&
            std::ranges::all_of(words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); }))
            found.emplace(isNamed ? AllPresets : section, std::pair(name, summary));
    };
    for (const PresetLibrary::Entry& entry : library.factoryEntries())
        consider(entry.name(), PresetSummary::of(entry.loaded.preset), sectionOfFactoryPreset(entry.name()));
    const auto listing = library.index().listingSoFar();
    for (const auto& [key, item] : listing->items)
        consider(item.name, item.summary.value_or(PresetSummary()), OwnPresets);

    QList<QVariantList> rows;
    int lastSection = AllPresets;
    for (const auto& [section, preset] : found) {
        const auto& [name, summary] = preset;
        rows.append({toQString(name), toQString(summary.description),
                     section == lastSection ? QString() : sections.value(section), summary.voices,
                     favourites.contains(name), summary.holdsSound});
        lastSection = section;
    }
    return rows;
}

} // namespace spectrail::ui
