#pragma once

namespace spectrail {

/// Ends the program if the environment has SPECTRAIL_ASSERTIONS, as the tests' has, or in a build without NDEBUG.
/// Otherwise it returns: a user's take or a host's project is worth more than the report.
[[gnu::cold]] void reportBrokenInvariant(const char* condition, const char* file, int line);

} // namespace spectrail

/// States an invariant. Every build checks it, so the programs that are tested are the ones that users run.
#define SPECTRAIL_ASSERT(condition)                                                                                    \
    ((condition) ? void() : spectrail::reportBrokenInvariant(#condition, __FILE_NAME__, __LINE__))
