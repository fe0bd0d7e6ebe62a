#pragma once

#include "engine/base/Error.h"
#include "engine/base/Units.h"

#include <cstdint>

namespace spectrail {

/// The refusal of voices that would not fit into memory.
class MemoryError : public Error {
public:
    MemoryError(std::uint64_t neededBytes, std::uint64_t availableBytes)
        : Error("These voices would need about " + formatBytes(neededBytes) + " of memory, and " +
                formatBytes(availableBytes) + " are available. Use fewer voices or a smaller size."),
          neededBytes_(neededBytes) {}

    std::uint64_t neededBytes() const { return neededBytes_; }

private:
    std::uint64_t neededBytes_;
};

} // namespace spectrail
