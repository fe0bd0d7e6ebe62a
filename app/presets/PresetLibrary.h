#pragma once

#include "app/presets/LoadedPreset.h"
#include "app/presets/PresetIndex.h"
#include "app/system/Files.h"

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// The factory presets, and the user's own in one folder. A preset's name is what its file says, so any text is a
/// valid name. Names are compared without regard to letter case.
///
/// A file is read only when its preset is asked for. One thread at a time may call, but any may use the index.
class PresetLibrary {
public:
    struct Entry {
        LoadedPreset loaded;
        Path file;              ///< empty for a factory preset
        std::string stamp = {}; ///< of the file, as it was read

        const std::string& name() const { return loaded.preset.name; }
        bool isFactory() const { return file.empty(); }
    };

    explicit PresetLibrary(Path userFolder);

    /// Default, the other factory presets, and then the user's, each by name. This reads every file, and a list of
    /// names is sooner had from `index`.
    const std::vector<Entry>& entries() const;

    /// One message for each file in the folder that could not be read. Such files are left alone.
    std::vector<std::string> problems() const;

    /// Returns null if there is no such preset. The pointer is valid until the next rescan or change.
    const Entry* find(const std::string& name) const;

    /// The preset of that name, or else the one in that file, with voice ids of its own. Throws Error.
    LoadedPreset open(const std::string& nameOrFile) const;

    /// These throw Error, and touch no factory preset.
    void save(const Preset& preset, bool replace);
    void rename(const std::string& name, const std::string& newName);
    void remove(const std::string& name);

    /// Copies a file of any supported format into the library, under a name that is still free.
    LoadedPreset import(const Path& file);

    void rescan();

    std::span<const Entry> factoryEntries() const { return factory_; }
    const Entry* findFactory(const std::string& name) const;
    /// The index of the user's presets.
    PresetIndex& index() const { return *index_; }

    /// As `import`, for a preset that has been read already.
    LoadedPreset add(LoadedPreset loaded);

    /// `discard` is called with the file of a preset that is being replaced or removed, for example to move it to the
    /// trash. If it throws, the preset stays. Without it that file is lost.
    void setDiscard(std::function<void(const Path&)> discard);

private:
    const Entry& userEntry(const std::string& name) const;
    void store(const Preset& preset, bool replace, const std::function<void(const Path&)>& discard);
    void erase(const Path& file);
    std::string unusedName(const std::string& name) const;

    Path folder_;
    std::vector<Entry> factory_;
    std::vector<std::string> factoryNames_; ///< as comparableName gives them
    std::shared_ptr<PresetIndex> index_;
    mutable std::list<Entry> found_; ///< the latest first
    mutable std::optional<std::vector<Entry>> entries_;
    std::function<void(const Path&)> discard_;
};

} // namespace spectrail
