#include "app/presets/PresetIndex.h"

#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/Unicode.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <future>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

/// Fewer files than this are sooner read again than the cache is written.
constexpr std::size_t filesWorthCaching = 16;
constexpr std::size_t summariesAtOnce = 200;
constexpr std::size_t mostCheckedDuplicates = 8;

std::optional<LoadedPreset> readIntoRecord(const Path& file, IndexRecord& record) {
    try {
        LoadedPreset loaded = readPresetFile(file);
        record = {record.stamp, loaded.preset.name, PresetSummary::of(loaded.preset)};
        return loaded;
    } catch (const Error& error) {
        record = {.stamp = record.stamp, .problem = error.what()};
        return std::nullopt;
    }
}

/// On a few threads, since a disk answers several small requests at once as quickly as one.
void learnNames(const Path& folder, const std::vector<IndexRecords::value_type*>& files) {
    const std::size_t threads = std::min<std::size_t>(files.size(), 4);
    const auto learnShare = [&](std::size_t first) {
        for (std::size_t index = first; index < files.size(); index += threads) {
            auto& [file, record] = *files[index];
            record.name = peekPresetName(folder / file);
            if (record.name.empty())
                readIntoRecord(folder / file, record);
        }
    };
    std::vector<std::future<void>> shares(threads);
    for (std::size_t thread = 0; thread < threads; ++thread)
        shares[thread] = std::async(std::launch::async, learnShare, thread);
    for (std::future<void>& share : shares)
        share.get();
}

} // namespace

PresetIndex::PresetIndex(Path folder, std::set<std::string> reservedNames)
    : folder_(std::move(folder)), reservedNames_(std::move(reservedNames)), listing_(std::make_shared<Listing>()) {}

void PresetIndex::refresh() {
    bool isFresh = false;
    std::call_once(firstScan_, [&] {
        scan();
        isFresh = true;
    });
    if (!isFresh)
        scan();
}

std::shared_ptr<const PresetIndex::Listing> PresetIndex::listing() {
    std::call_once(firstScan_, &PresetIndex::scan, this);
    return listingSoFar();
}

std::shared_ptr<const PresetIndex::Listing> PresetIndex::listingSoFar() const {
    const std::scoped_lock lock(mutex_);
    return listing_;
}

void PresetIndex::scan() {
    const std::scoped_lock scanning(scanMutex_);
    IndexRecords found;
    for (const Path& file : entriesOf(folder_))
        if (foldedWord(file.extension().string()) == ".json")
            found[file.filename()] = {fileStamp(file)};

    IndexRecords known = records();
    if (known.empty() && !found.empty())
        known = readIndexFile(folder_);
    std::vector<IndexRecords::value_type*> unknown;
    for (auto& file : found)
        if (const auto former = known.find(file.first);
            former != known.end() && former->second.stamp == file.second.stamp)
            file.second = std::move(former->second);
        else
            unknown.push_back(&file);
    learnNames(folder_, unknown);
    if (unknown.size() >= filesWorthCaching)
        writeIndexFile(folder_, found);

    const std::scoped_lock lock(mutex_);
    for (const auto& [file, record] : records_) // another thread may have read some in full meanwhile
        if (const auto same = found.find(file); same != found.end() && same->second.stamp == record.stamp)
            same->second = record;
    if (found != records_) {
        records_ = std::move(found);
        publish();
    }
}

std::optional<LoadedPreset> PresetIndex::read(const Item& item) {
    if (fileStamp(item.file) != item.stamp) {
        refresh();
        return std::nullopt;
    }
    IndexRecord record{item.stamp};
    std::optional<LoadedPreset> loaded = readIntoRecord(item.file, record);
    IndexRecords learnt{{item.file.filename(), record}};
    // The number in its name counts the earlier files with the same name, but only those that can be read. Of a great
    // many, the rest are trusted.
    if (loaded && record.name != item.name)
        for (const auto& [file, other] : records())
            if (!other.summary && !learnt.contains(file) && learnt.size() <= mostCheckedDuplicates &&
                comparableName(other.name) == comparableName(record.name))
                readIntoRecord(folder_ / file, learnt[file] = other);
    update(learnt);
    const std::shared_ptr<const Listing> corrected = listingSoFar();
    const auto listed = corrected->items.find(comparableName(item.name));
    if (!loaded || listed == corrected->items.end() || listed->second.file != item.file)
        return std::nullopt;
    loaded->preset.name = listed->second.name;
    return loaded;
}

void PresetIndex::learn(const Path& file, const std::string& stamp, const Preset& preset) {
    update({{file.filename(), {stamp, preset.name, PresetSummary::of(preset)}}});
}

void PresetIndex::summarise(const std::function<bool()>& cancelled, const std::function<void()>& progressed) {
    listing();
    IndexRecords learnt;
    const auto storeLearnt = [&] {
        update(learnt);
        learnt.clear();
        writeIndexFile(folder_, records());
        if (progressed)
            progressed();
    };
    for (const auto& [file, record] : records()) {
        if (cancelled && cancelled())
            break;
        if (!record.summary && record.problem.empty())
            readIntoRecord(folder_ / file, learnt[file] = record);
        if (learnt.size() == summariesAtOnce)
            storeLearnt();
    }
    if (!learnt.empty())
        storeLearnt();
}

IndexRecords PresetIndex::records() const {
    const std::scoped_lock lock(mutex_);
    return records_;
}

/// What was learnt of a file that a scan has found changed since is dropped.
void PresetIndex::update(const IndexRecords& learnt) {
    const std::scoped_lock lock(mutex_);
    bool changed = false;
    for (const auto& [file, record] : learnt)
        if (const auto known = records_.find(file);
            known != records_.end() && known->second.stamp == record.stamp && known->second != record) {
            known->second = record;
            changed = true;
        }
    if (changed)
        publish();
}

/// The caller must have the lock. Of several presets with one name, all but the first by file name get a number.
void PresetIndex::publish() {
    std::multimap<std::string, const IndexRecords::value_type*> byStem;
    for (const auto& file : records_)
        byStem.emplace(file.first.substr(0, file.first.rfind('.')), &file);
    auto listing = std::make_shared<Listing>();
    std::map<std::string, int> lastNumbers;
    for (const auto& [stem, file] : byStem) {
        const IndexRecord& record = file->second;
        if (!record.problem.empty()) {
            listing->problems[folder_ / file->first] = record.problem;
            continue;
        }
        std::string name = record.name;
        std::string key = comparableName(name);
        while (reservedNames_.contains(key) || listing->items.contains(key)) {
            name = record.name + " " + std::to_string(++lastNumbers[record.name] + 1);
            key = comparableName(name);
        }
        listing->items[key] = {name, folder_ / file->first, record.stamp, record.summary};
    }
    listing_ = std::move(listing);
}

} // namespace spectrail
