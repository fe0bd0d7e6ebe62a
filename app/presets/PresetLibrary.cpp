#include "app/presets/PresetLibrary.h"

#include "app/presets/core/FactoryPresets.h"
#include "app/presets/core/HeldFormat.h"
#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/Unicode.h"
#include "app/system/Audience.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <system_error>
#include <utility>

namespace spectrail {
namespace {

Error nameTaken(const PresetLibrary::Entry& entry) {
    return Error{std::string(entry.isFactory() ? "A factory preset" : "One of your presets") + " is called \"" +
                 entry.name() + "\" already. Choose another name."};
}

} // namespace

PresetLibrary::PresetLibrary(Path userFolder) : folder_(std::move(userFolder)) {
    for (LoadedPreset& loaded : factoryPresets()) {
        factoryNames_.push_back(comparableName(loaded.preset.name));
        factory_.push_back({std::move(loaded), {}});
    }
    index_ = std::make_shared<PresetIndex>(folder_, std::set(factoryNames_.begin(), factoryNames_.end()));
}

void PresetLibrary::rescan() {
    constexpr std::size_t mostCached = 4; // enough for the presets on two decks
    index_->refresh();
    entries_.reset();
    found_.resize(std::min(found_.size(), mostCached));
}

const std::vector<PresetLibrary::Entry>& PresetLibrary::entries() const {
    if (entries_)
        return *entries_;
    index_->summarise(); // so that no unreadable file keeps a name
    std::vector<Entry>& all = entries_.emplace(factory_);
    const auto listing = index_->listing();
    for (const auto& [key, item] : listing->items)
        if (std::optional<LoadedPreset> loaded = index_->read(item))
            all.push_back({std::move(*loaded), item.file, item.stamp});
    return all;
}

std::vector<std::string> PresetLibrary::problems() const {
    index_->summarise();
    const auto listing = index_->listing();
    std::vector<std::string> messages;
    messages.reserve(listing->problems.size());
    for (const auto& problem : listing->problems)
        messages.push_back(problem.second);
    return messages;
}

const PresetLibrary::Entry* PresetLibrary::findFactory(const std::string& name) const {
    const auto found = std::ranges::find(factoryNames_, comparableName(name));
    return found == factoryNames_.end() ? nullptr : &factory_[found - factoryNames_.begin()];
}

const PresetLibrary::Entry* PresetLibrary::find(const std::string& name) const {
    if (const Entry* entry = findFactory(name))
        return entry;
    // A file that turns out to be unreadable gives up its name, which another may then have.
    for (std::shared_ptr<const PresetIndex::Listing> listing; listing != index_->listing();) {
        listing = index_->listing();
        const auto listed = listing->items.find(comparableName(name));
        if (listed == listing->items.end())
            break;
        const PresetIndex::Item& item = listed->second;
        const auto isIt = [&](const Entry& entry) {
            return entry.stamp == item.stamp && entry.file == item.file && entry.name() == item.name;
        };
        if (const auto known = std::ranges::find_if(found_, isIt); known != found_.end()) {
            found_.splice(found_.begin(), found_, known);
            return &found_.front();
        }
        if (std::optional<LoadedPreset> loaded = index_->read(item))
            return &found_.emplace_front(Entry{std::move(*loaded), item.file, item.stamp});
    }
    return nullptr;
}

LoadedPreset PresetLibrary::open(const std::string& nameOrFile) const {
    if (const Entry* entry = find(nameOrFile)) {
        LoadedPreset loaded = entry->loaded;
        for (Voice& voice : loaded.preset.voices)
            voice.id = newVoiceId();
        return loaded;
    }
    const Path path(nameOrFile);
    if (path.has_parent_path() || hasPresetExtension(path) || pathExists(path))
        return readPresetFile(path);
    const auto listing = index_->listing();
    for (const auto& [file, problem] : listing->problems)
        if (comparableName(file.stem().string()) == comparableName(safeFileStem(nameOrFile)))
            throw Error(problem);

    std::vector<std::string_view> names;
    names.reserve(factory_.size() + listing->items.size());
    for (const Entry& entry : factory_)
        names.emplace_back(entry.name());
    for (const auto& [key, item] : listing->items)
        names.emplace_back(item.name);
    throw Error("There is no preset or file \"" + nameOrFile + "\". Did you mean \"" +
                std::string(nearestWord(nameOrFile, names)) + "\"?" +
                byAudience(" \"spectrail-cli presets\" lists them all.", ""));
}

void PresetLibrary::setDiscard(std::function<void(const Path&)> discard) {
    discard_ = std::move(discard);
}

void PresetLibrary::save(const Preset& preset, bool replace) {
    store(preset, replace, discard_);
}

void PresetLibrary::store(const Preset& preset, bool replace, const std::function<void(const Path&)>& discard) {
    if (comparableName(preset.name).empty())
        throw Error("A preset needs a name.");
    rescan(); // the file may have been replaced since, perhaps by a newer version that must be left alone
    const Entry* existing = find(preset.name);
    if (existing != nullptr && (existing->isFactory() || !replace))
        throw nameTaken(*existing);
    makeFolder(folder_);
    const Path file = existing != nullptr ? existing->file : unusedPath(folder_, safeFileStem(preset.name), ".json");
    writePresetFile(file, preset, existing != nullptr, [&] {
        if (existing != nullptr && discard && existing->loaded.preset != preset)
            discard(std::filesystem::canonical(existing->file)); // a link stays a link
    });
    const std::string stamp = fileStamp(file);
    rescan();
    if (unkeptVoices(preset)
            .empty()) { // The file has all of it, and reading that again would take longer than writing did.
        index_->learn(file, stamp, preset);
        found_.push_front({{withOwnModulators(preset)}, file, stamp});
    }
}

void PresetLibrary::rename(const std::string& name, const std::string& newName) {
    rescan();
    const Entry entry = userEntry(name);
    Preset renamed = entry.loaded.preset;
    renamed.name = newName;
    const bool sameEntry = comparableName(name) == comparableName(newName);
    store(renamed, sameEntry, {});
    if (!sameEntry)
        erase(entry.file);
}

void PresetLibrary::remove(const std::string& name) {
    rescan();
    const Path file = userEntry(name).file;
    if (discard_)
        discard_(file);
    erase(file);
}

void PresetLibrary::erase(const Path& file) {
    std::error_code problem;
    std::filesystem::remove(file, problem);
    if (problem)
        throw fileError("delete", file, problem.value());
    rescan();
}

LoadedPreset PresetLibrary::import(const Path& file) {
    return add(readPresetFile(file));
}

LoadedPreset PresetLibrary::add(LoadedPreset loaded) {
    rescan();
    loaded.preset.name = unusedName(loaded.preset.name);
    save(loaded.preset, false);
    return loaded;
}

const PresetLibrary::Entry& PresetLibrary::userEntry(const std::string& name) const {
    const Entry* entry = find(name);
    if (entry == nullptr || entry->isFactory())
        throw Error("\"" + name + "\" is not one of your own presets, so it cannot be changed.");
    return *entry;
}

std::string PresetLibrary::unusedName(const std::string& name) const {
    std::string candidate = name;
    const auto listing = index_->listing();
    for (int number = 2; findFactory(candidate) != nullptr || listing->items.contains(comparableName(candidate));
         ++number)
        candidate = name + " " + std::to_string(number);
    return candidate;
}

} // namespace spectrail
