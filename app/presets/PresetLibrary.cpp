#include "app/presets/PresetLibrary.h"

#include "app/presets/core/FactoryPresets.h"
#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

namespace spectrail {
namespace {

std::string comparableNameOf(const PresetLibrary::Entry& entry) {
    return comparableName(entry.name());
}

Error nameTaken(const PresetLibrary::Entry& entry) {
    return Error{std::string(entry.isFactory() ? "A factory preset" : "One of your presets") + " is called \"" +
                 entry.name() + "\" already. Choose another name."};
}

} // namespace

PresetLibrary::PresetLibrary(Path userFolder) : folder_(std::move(userFolder)) {
    for (LoadedPreset& loaded : factoryPresets())
        entries_.push_back({std::move(loaded), {}});
    rescan();
}

void PresetLibrary::rescan() {
    std::erase_if(entries_, [](const Entry& entry) { return !entry.isFactory(); });
    problems_.clear();
    const std::ptrdiff_t factoryCount = std::ssize(entries_);

    std::error_code noFolderYet;
    std::vector<Path> files;
    for (const auto& item : std::filesystem::directory_iterator(folder_, noFolderYet))
        if (foldedWord(item.path().extension().string()) == ".json")
            files.push_back(item.path());
    std::ranges::sort(files, {}, [](const Path& file) { return file.stem(); });
    for (const Path& file : files) {
        try {
            Entry entry{readPresetFile(file), file};
            entry.loaded.preset.name = unusedName(entry.name()); // a file that was copied by hand stays reachable
            entries_.push_back(std::move(entry));
        } catch (const Error& error) {
            problems_[file] = error.what();
        }
    }
    std::ranges::sort(entries_.begin() + factoryCount, entries_.end(), {}, comparableNameOf);
}

std::vector<std::string> PresetLibrary::problems() const {
    std::vector<std::string> messages;
    messages.reserve(problems_.size());
    for (const auto& problem : problems_)
        messages.push_back(problem.second);
    return messages;
}

const PresetLibrary::Entry* PresetLibrary::find(const std::string& name) const {
    const auto found = std::ranges::find(entries_, comparableName(name), comparableNameOf);
    return found == entries_.end() ? nullptr : &*found;
}

LoadedPreset PresetLibrary::open(const std::string& nameOrFile) const {
    if (const Entry* entry = find(nameOrFile)) {
        LoadedPreset loaded = entry->loaded;
        for (Voice& voice : loaded.preset.voices)
            voice.id = newVoiceId();
        return loaded;
    }
    const Path path(nameOrFile);
    std::error_code ignored;
    if (path.has_parent_path() || hasPresetExtension(path) || std::filesystem::exists(path, ignored))
        return readPresetFile(path);
    for (const auto& [file, problem] : problems_)
        if (comparableName(file.stem().string()) == comparableName(safeFileStem(nameOrFile)))
            throw Error(problem);

    std::vector<std::string_view> names;
    names.reserve(entries_.size());
    for (const Entry& entry : entries_)
        names.emplace_back(entry.name());
    throw Error("There is no preset or file \"" + nameOrFile + "\". Did you mean \"" +
                std::string(nearestWord(nameOrFile, names)) + "\"? \"spectrail-cli presets\" lists them all.");
}

void PresetLibrary::save(const Preset& preset, bool replace) {
    if (comparableName(preset.name).empty())
        throw Error("A preset needs a name.");
    rescan(); // the file may have been replaced since, perhaps by a newer version that must be left alone
    const Entry* existing = find(preset.name);
    if (existing != nullptr && (existing->isFactory() || !replace))
        throw nameTaken(*existing);
    makeFolder(folder_);
    writePresetFile(existing != nullptr ? existing->file : unusedPath(folder_, safeFileStem(preset.name), ".json"),
                    preset, existing != nullptr);
    rescan();
}

void PresetLibrary::rename(const std::string& name, const std::string& newName) {
    rescan();
    const Entry entry = userEntry(name);
    Preset renamed = entry.loaded.preset;
    renamed.name = newName;
    const bool sameEntry = comparableName(name) == comparableName(newName);
    save(renamed, sameEntry);
    if (!sameEntry)
        remove(name);
}

void PresetLibrary::remove(const std::string& name) {
    const Path file = userEntry(name).file;
    std::error_code problem;
    std::filesystem::remove(file, problem);
    if (problem)
        throw fileError("delete", file, problem.value());
    rescan();
}

LoadedPreset PresetLibrary::import(const Path& file) {
    LoadedPreset loaded = readPresetFile(file);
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
    for (int number = 2; find(candidate) != nullptr; ++number)
        candidate = name + " " + std::to_string(number);
    return candidate;
}

} // namespace spectrail
