#pragma once

// NAME.spectrail; docs/timeline.md describes the format.

#include "app/audio/project/Project.h"

#include <string>
#include <vector>

namespace spectrail {

inline constexpr int projectFormatVersion = 1;
inline constexpr const char* projectExtension = ".spectrail";

/// Two presets with their held sounds, and a few million points.
inline constexpr int maxProjectBytes = 200'000'000;

bool hasProjectExtension(const Path& path);

/// The source's path comes back absolute, whether or not a file is there. Throws an Error that names the project and
/// the cause, if it is damaged or from a newer version.
Project readProject(const Path& path, std::vector<std::string>& warnings);

/// Writes it with writeAtomically. Throws Error.
void writeProject(const Path& path, const Project& project, bool overwrite);

} // namespace spectrail
