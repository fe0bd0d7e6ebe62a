#include "app/cli/PresetToSave.h"

#include "app/cli/Terminal.h"
#include "app/presets/core/HeldFormat.h"
#include "app/presets/core/PresetStorage.h"

#include <filesystem>

namespace spectrail::cli {

PresetToSave::PresetToSave(const Options& options, std::initializer_list<Path> otherFiles)
    : path_(options.presetToSave), overwrite_(options.overwrite) {
    if (!path_)
        return;
    if (path_->empty() || *path_ == "-")
        throw UsageError("--save-preset needs the name of a file.");
    const auto inFull = [](const Path& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    };
    for (const Path& other : otherFiles)
        if (!other.empty() && (sameFile(*path_, other) || inFull(*path_) == inFull(other)))
            throw UsageError("--save-preset would replace " + inQuotes(other) + ". Choose another name.");
    const PendingFile trial(*path_, overwrite_);
}

void PresetToSave::save(Preset preset) const {
    if (!path_)
        return;
    preset.name = path_->stem().string();
    writePresetFile(*path_, preset, overwrite_);
    warn(unkeptWarnings(preset));
}

} // namespace spectrail::cli
