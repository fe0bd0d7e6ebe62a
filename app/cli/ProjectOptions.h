#pragma once

// The command line's side of projects.

#include "app/audio/project/Project.h"
#include "app/cli/Options.h"

#include <optional>
#include <string>

namespace spectrail::cli {

/// A project that has only that source, and renders as the command line does without a flag.
Project plainProject(const Path& source);

/// Reads a project, and prints its warnings. Throws an Error that names its source if that is missing.
Project openProject(const Path& path, const std::optional<Path>& otherSource);

/// Overrides the project's export with the flags, for an output of that extension.
void applyExportFlags(const Options& options, const std::string& extension, Project& project);
/// Overrides its present deck and its speed with the flags.
void applySoundFlags(const SoundOptions& sound, Project& project);

/// The file of `--save-project`. Without that flag it does nothing.
class ProjectToSave {
public:
    /// Throws Error now, and not after the work, if it cannot be written or could not name `source`.
    ProjectToSave(const Options& options, const Path& source);

    /// Throws Error.
    void save(const Project& project) const;

private:
    std::optional<Path> path_;
    bool overwrite_;
};

} // namespace spectrail::cli
