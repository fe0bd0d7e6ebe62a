#include "app/audio/batch/BatchPlan.h"

#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <functional>
#include <iterator>
#include <system_error>

namespace spectrail {
namespace {

/// Absolute, without links, and without a slash at its end.
Path truePath(const Path& path) {
    std::error_code problem;
    const Path whole = std::filesystem::absolute(path, problem);
    const Path resolved = std::filesystem::weakly_canonical(whole, problem);
    const Path& found = problem ? whole : resolved;
    return found.has_filename() ? found : found.parent_path();
}

bool liesIn(const Path& path, const Path& folder) {
    return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

/// The hash is equal for names that a case-insensitive file system treats as one.
std::size_t nameHash(const std::string& name) {
    return std::hash<std::string>{}(caseFolded(name));
}

} // namespace

std::span<const std::string_view> audioExtensions() {
    static constexpr std::array<std::string_view, 27> extensions{
        ".wav",  ".wave", ".bwf", ".rf64", ".w64", ".aif", ".aiff", ".aifc", ".caf",
        ".flac", ".ogg",  ".oga", ".opus", ".mp3", ".mp2", ".m4a",  ".aac",  ".wma",
        ".wv",   ".ape",  ".ac3", ".au",   ".snd", ".mka", ".tta",  ".amr",  ".amb"};
    return extensions;
}

bool hasAudioExtension(const Path& path) {
    return std::ranges::count(audioExtensions(), foldedWord(path.extension().string())) > 0 &&
           !path.filename().string().starts_with("._"); // what macOS leaves beside a file on a foreign disk
}

BatchPlan::BatchPlan(const std::vector<Path>& inputs, const std::vector<Path>& outputFolders,
                     std::string_view extension, bool overwrite) {
    std::ranges::transform(outputFolders, std::back_inserter(outputFolders_), truePath);
    const auto isSearched = [this](const Path& path) {
        return isFolder(path) && std::ranges::count(outputFolders_, truePath(path)) == 0;
    };
    const bool severalFolders = std::ranges::count_if(inputs, isSearched) > 1;
    for (const Path& input : inputs) {
        std::error_code problem;
        if (!isFolder(input)) {
            if (hasAudioExtension(input) || std::filesystem::exists(input, problem))
                addFile(input, {});
            else
                failures_.emplace_back(fileError("open", input, problem ? problem.value() : ENOENT).what());
        } else if (isSearched(input)) {
            searched_.push_back(truePath(input));
            addFolder(input, severalFolders ? searched_.back().filename() : Path());
        } else if (inputs.size() == 1) { // among others it is what "*" has found of the last run
            throw Error(inQuotes(input) + " cannot be both the input and the output, or the next batch would take "
                                          "the results for input. Choose another folder; one inside it will do.");
        } else {
            warnings_.push_back(inQuotes(input) + " is where the results go, so it was not searched.");
        }
    }
    dropFormerResults(extension, overwrite);
    makeNamesUnique(extension);
}

void BatchPlan::addFolder(const Path& folder, const Path& below) {
    std::error_code problem;
    std::vector<std::string> names;
    for (std::filesystem::directory_iterator item(folder, problem), end; !problem && item != end;
         item.increment(problem))
        names.push_back(item->path().filename());
    if (problem)
        failures_.emplace_back(fileError("read the folder", folder, problem.value()).what());
    std::ranges::sort(names);
    for (const std::string& name : names) {
        const Path path = folder / name;
        if (!isFolder(path))
            addFile(path, below);
        else if (name.starts_with('.')) // such as a trash, or a program's cache
            continue;
        else if (std::filesystem::is_symlink(path, problem)) // it could lead round in a circle
            warnings_.push_back(inQuotes(path) + " is a link to a folder, and was not searched. Name it as an input.");
        else if (std::ranges::count(outputFolders_, truePath(path)) == 0)
            addFolder(path, below / name);
    }
}

void BatchPlan::addFile(const Path& file, const Path& below) {
    if (!hasAudioExtension(file)) {
        ++otherFiles_;
    } else if (places_.insert(std::hash<std::string>{}(truePath(Path(file).replace_filename(".")) / file.filename()))
                   .second) {
        targets_.insert(std::hash<std::string>{}(truePath(file)));
        items_.push_back({file, below / file.stem()});
    }
}

/// A file that lies where another input's result goes is what "*" has found of the last run.
void BatchPlan::dropFormerResults(std::string_view extension, bool overwrite) {
    std::multiset<std::size_t> names;
    for (const Item& item : items_)
        names.insert(std::hash<std::string>{}(item.name));
    const auto countOf = [&](const std::string& name) { return names.count(std::hash<std::string>{}(name)); };
    std::erase_if(items_, [&](const Item& item) {
        const Path place = truePath(item.input);
        const std::string base = item.name.substr(0, item.name.rfind('-'));
        const bool isVariation = base.size() + 2 < item.name.size() && countOf(base) > 0 &&
                                 item.name.find_first_not_of("0123456789", base.size() + 1) == std::string::npos;
        if (place.parent_path() != outputFolders_.front() || place.extension().string() != extension ||
            (!isVariation && countOf(item.name) == 1))
            return false;
        if (!overwrite) // a file that was named is still never replaced
            targets_.erase(std::hash<std::string>{}(place));
        warnings_.push_back(inQuotes(item.input) + " is where a result goes, so it was not rendered.");
        return true;
    });
}

/// A file that has the output's extension already has the first claim to its name.
void BatchPlan::makeNamesUnique(std::string_view extension) {
    const auto extensionOf = [](const Item& item) { return foldedWord(Path(item.input).extension().string()); };
    std::set<std::size_t> usedNames;
    std::vector<Item*> duplicates;
    for (const bool firstClaim : {true, false})
        for (Item& item : items_)
            if ((extensionOf(item) == extension) == firstClaim && !usedNames.insert(nameHash(item.name)).second)
                duplicates.push_back(&item);
    for (Item* item : duplicates) {
        const std::string stem =
            item->name + (extensionOf(*item) == extension ? "" : "_" + extensionOf(*item).substr(1));
        item->name = stem;
        for (int number = 2; !usedNames.insert(nameHash(item->name)).second; ++number)
            item->name = stem + "_" + std::to_string(number);
    }
}

bool BatchPlan::isAmongInputs(const Path& output) const {
    const Path place = truePath(output);
    const auto finds = [&](const Path& folder) {
        return liesIn(place, folder) && std::ranges::none_of(outputFolders_, [&](const Path& passedOver) {
                   return liesIn(passedOver, folder) && liesIn(place, passedOver);
               });
    };
    return targets_.contains(std::hash<std::string>{}(place)) || std::ranges::any_of(searched_, finds);
}

} // namespace spectrail
