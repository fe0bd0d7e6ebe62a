#pragma once

// The state through a host's stream, which may take or give less than all at a time.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

namespace spectrail::plugin {

/// `read(buffer, size)` returns how many bytes it gave, and 0 or less at the end.
template <class Read>
std::string readAll(const Read& read) {
    std::string bytes;
    std::array<char, 4096> chunk{};
    for (std::int64_t count = 0; (count = read(chunk.data(), chunk.size())) > 0;)
        bytes.append(chunk.data(), std::min<std::size_t>(count, chunk.size()));
    return bytes;
}

/// `write(buffer, size)` returns how many bytes it took, and 0 or less if it has failed.
template <class Write>
bool writeAll(std::string bytes, const Write& write) {
    for (std::size_t done = 0; done < bytes.size();) {
        const std::int64_t count = write(&bytes[done], bytes.size() - done);
        if (count <= 0)
            return false;
        done += count;
    }
    return true;
}

} // namespace spectrail::plugin
