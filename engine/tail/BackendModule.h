#pragma once

// What a back end that is loaded at run time exports, with C linkage.

#include "engine/tail/Backend.h"

namespace spectrail::module {

/// Raise this with any change to Backend.h, to the types that it uses, or to the formulas.
inline constexpr int interfaceVersion = 2;

inline constexpr const char* versionSymbol = "spectrailInterfaceVersion";
using VersionFunction = int();

/// Returns a back end that the caller owns, or null and the cause. Call it only if the versions agree.
inline constexpr const char* createSymbol = "spectrailCreateBackend";
using CreateFunction = Backend*(std::string* cause);

} // namespace spectrail::module
