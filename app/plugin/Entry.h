#pragma once

// Glue between the formats' tables of C functions and our classes.

#include <cstdint>
#include <exception>
#include <string>
#include <type_traits>

namespace spectrail::plugin {

template <class Owner, class Method>
Owner* ownerOf(Method Owner::*);

/// Converts to a C function that calls `Method`. Its class finds the object from the first argument, in `from`.
/// If that throws, the host gets false or null, or 1 for a status code, which is a failure in VST3 and LV2.
template <auto Method>
inline constexpr auto entry = [](auto handle, auto... arguments) {
    using Owner = std::remove_pointer_t<decltype(ownerOf(Method))>;
    Owner& owner = Owner::from(handle);
    using Result = decltype((owner.*Method)(arguments...));
    try {
        return (owner.*Method)(arguments...);
    } catch (const std::exception&) {
        if constexpr (std::is_same_v<Result, int>)
            return 1;
        else
            return Result();
    }
};

/// Converts to any C function that returns `Result`.
template <auto Result>
inline constexpr auto always = [](auto... /*arguments*/) { return Result; };

inline constexpr auto nothing = [](auto... /*arguments*/) {};

/// No exception may reach a host. Work that allocates can throw, and then gives `failure`.
template <class Result, class Work>
Result orElse(Result failure, const Work& work) {
    try {
        return work();
    } catch (const std::exception&) {
        return failure;
    }
}

/// Writes to a host's stream, which may accept less than all at a time. `write(buffer, size)` returns how many bytes it
/// accepted, and 0 or less if it has failed.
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
