#pragma once

#include "app/presets/IndexFile.h"
#include "app/presets/LoadedPreset.h"

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>

namespace spectrail {

/// Lists the presets in a folder with as little reading as possible, since held sounds make the files large. A name
/// comes from the first bytes of its file, and the results are cached on disk. Any thread may call.
class PresetIndex {
public:
    struct Item {
        std::string name; ///< with a number if the file's own is taken, so that a copied file stays reachable
        Path file;
        std::string stamp;
        std::optional<PresetSummary> summary;
    };

    /// It never changes once it is handed out.
    struct Listing {
        std::map<std::string, Item> items;    ///< by comparableName
        std::map<Path, std::string> problems; ///< of the files that were found to be unreadable
    };

    /// `reservedNames` are as comparableName gives them. It does not touch the disk yet.
    PresetIndex(Path folder, std::set<std::string> reservedNames);

    /// Looks at the folder, and learns the names in the files that are new or have changed.
    void refresh();

    /// Returns the listing as of the last refresh. If there has been none, this makes the first one or waits for it.
    std::shared_ptr<const Listing> listing();
    /// Returns the same without waiting. The listing is empty before the first refresh.
    std::shared_ptr<const Listing> listingSoFar() const;

    /// Reads one file in full. If it is unreadable or not as listed, it returns nothing and corrects the listing.
    std::optional<LoadedPreset> read(const Item& item);

    /// Notes that a listed file holds `preset` for as long as it has that stamp, so that it need not be read.
    void learn(const Path& file, const std::string& stamp, const Preset& preset);

    /// Reads the files that lack a summary, which can take a minute. `cancelled` is asked before each, and `progressed`
    /// is called whenever the listing has gained some.
    void summarise(const std::function<bool()>& cancelled = {}, const std::function<void()>& progressed = {});

private:
    void scan();
    IndexRecords records() const;
    void update(const IndexRecords& learnt);
    void publish();

    const Path folder_;
    const std::set<std::string> reservedNames_;
    std::once_flag firstScan_;
    std::mutex scanMutex_;     ///< held for the whole of a scan
    mutable std::mutex mutex_; ///< for the two below, and never held while the disk is used
    IndexRecords records_;
    std::shared_ptr<const Listing> listing_;
};

} // namespace spectrail
