#pragma once

// From the formats' tables of C functions to our classes.

#include <exception>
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

} // namespace spectrail::plugin
