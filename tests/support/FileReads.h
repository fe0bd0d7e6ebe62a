#pragma once

#include "app/system/Files.h"

#include <cstdint>
#include <fstream>
#include <string>

namespace spectrail::test {

/// How many bytes have been read so far, by the kernel's count: by this process, or by the calling thread alone.
inline double bytesRead(bool byThisThread = false) {
    std::ifstream counts(byThisThread ? "/proc/thread-self/io" : "/proc/self/io");
    std::string label;
    std::int64_t bytes = 0;
    if (!(counts >> label >> bytes))
        throw Error("This kernel does not count the bytes that are read.");
    return static_cast<double>(bytes);
}

} // namespace spectrail::test
