#include "engine/base/Assert.h"

#include <cstdio>
#include <cstdlib>

namespace spectrail {

void reportBrokenInvariant(const char* condition, const char* file, int line) {
#ifdef NDEBUG
    if (std::getenv("SPECTRAIL_ASSERTIONS") == nullptr)
        return;
#endif
    std::fprintf(stderr, "%s:%d: the invariant \"%s\" is broken\n", file, line, condition);
    std::abort();
}

} // namespace spectrail
