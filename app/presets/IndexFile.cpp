#include "app/presets/IndexFile.h"

#include "app/presets/core/Json.h"
#include "app/presets/core/PresetStorage.h"
#include "app/system/Machine.h"

#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

constexpr int indexVersion = 1;
constexpr int mostIndexBytes = 1 << 28;

Path indexPath() {
    return cacheFolder() / "preset-index.json";
}

} // namespace

IndexRecords readIndexFile(const Path& presetFolder) {
    try {
        const Json json = Json::parse(readUpTo(indexPath(), mostIndexBytes));
        if (json.at("version") != indexVersion || json.at("folder") != presetFolder.string())
            return {};
        IndexRecords records;
        for (const auto& [file, fields] : json.at("files").items()) {
            IndexRecord& record = records[file] = {fields.at("stamp"), fields.at("name")};
            if (fields.contains("voices"))
                record.summary = {fields.at("description"), fields.at("voices"), fields.at("held"),
                                  fields.at("freeze"),      fields.at("keys"),   fields.at("purity")};
        }
        return records;
    } catch (const Error&) {
        return {};
    } catch (const Json::exception&) {
        return {};
    }
}

void writeIndexFile(const Path& presetFolder, const IndexRecords& records) {
    Json json{{"format", "spectrail-preset-index"},
              {"version", indexVersion},
              {"folder", presetFolder.string()},
              {"files", Json::object()}};
    for (const auto& [file, record] : records) {
        if (!record.problem.empty())
            continue;
        Json fields{{"stamp", record.stamp}, {"name", record.name}};
        if (const std::optional<PresetSummary>& summary = record.summary)
            fields.update({{"description", summary->description},
                           {"voices", summary->voices},
                           {"held", summary->holdsSound},
                           {"freeze", summary->frozen},
                           {"keys", summary->hasKeys},
                           {"purity", summary->hasPurity}});
        json["files"][file] = std::move(fields);
    }
    try {
        makeFolder(cacheFolder());
        // Nobody is to wait for the disk, so it is not flushed. A power cut may cost the cache.
        const std::string text = compactText(json);
        PendingFile pending(indexPath(), true);
        if (pending.file().writeAt(0, text.data(), std::ssize(text)) == 0)
            pending.commit();
    } catch (const Error&) {
        return;
    }
}

} // namespace spectrail
