#pragma once

// The cache of what is known of the files in a preset folder; docs/presets.md describes it.

#include "app/presets/PresetSummary.h"
#include "app/system/Files.h"

#include <map>
#include <optional>
#include <string>

namespace spectrail {

/// What is known of one file, for as long as it has this stamp.
struct IndexRecord {
    std::string stamp;
    std::string name = {};                     ///< as the file has it
    std::optional<PresetSummary> summary = {}; ///< once the whole file has been read
    std::string problem = {};                  ///< why it cannot be read; the cache leaves such files out

    bool operator==(const IndexRecord&) const = default;
};

/// By the name of the file.
using IndexRecords = std::map<std::string, IndexRecord>;

/// Empty if the cache is missing, damaged, of another version or of another folder.
IndexRecords readIndexFile(const Path& presetFolder);

/// A failure only costs time later, so it is ignored.
void writeIndexFile(const Path& presetFolder, const IndexRecords& records);

} // namespace spectrail
