#pragma once

#include "app/cli/Options.h"

#include <initializer_list>
#include <optional>

namespace spectrail::cli {

/// The file of `--save-preset`. Without that flag it does nothing.
class PresetToSave {
public:
    /// Throws Error now, and not after the work, if it cannot be written or is one of the command's `otherFiles`.
    PresetToSave(const Options& options, std::initializer_list<Path> otherFiles);

    /// It takes the name of its file. Throws Error.
    void save(Preset preset) const;

private:
    std::optional<Path> path_;
    bool overwrite_;
};

} // namespace spectrail::cli
