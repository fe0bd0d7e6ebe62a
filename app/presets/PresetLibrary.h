#pragma once

#include "app/presets/LoadedPreset.h"
#include "app/system/Files.h"

#include <map>
#include <string>
#include <vector>

namespace spectrail {

/// The factory presets, and the user's own in one folder. A preset's name is what its file says, so any text is a
/// valid name. Names are compared without regard to letter case.
class PresetLibrary {
public:
    struct Entry {
        LoadedPreset loaded;
        Path file; ///< empty for a factory preset

        const std::string& name() const { return loaded.preset.name; }
        bool isFactory() const { return file.empty(); }
    };

    explicit PresetLibrary(Path userFolder);

    /// Default, the other factory presets, and then the user's, each by name.
    const std::vector<Entry>& entries() const { return entries_; }

    /// One message for each file in the folder that could not be read. Such files are left alone.
    std::vector<std::string> problems() const;

    /// Null if there is none.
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

private:
    const Entry& userEntry(const std::string& name) const;
    std::string unusedName(const std::string& name) const;

    Path folder_;
    std::vector<Entry> entries_;
    std::map<Path, std::string> problems_; ///< by file
};

} // namespace spectrail
