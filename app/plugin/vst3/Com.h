#pragma once

// VST3's objects: each interface is a pointer to a table of C functions, and all of an object's share one count.

#include "app/plugin/Entry.h"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>

#include <travesty/base.h>

namespace spectrail::plugin::vst3 {

/// What a host holds of one interface.
template <class Owner>
struct Interface {
    const v3_funknown* functions;
    Owner* owner;

    static Owner& ownerOf(void* handle) { return *static_cast<Interface*>(handle)->owner; }

    template <class Functions>
    Functions** as() {
        return reinterpret_cast<Functions**>(this);
    }
};

/// The first three functions of each table.
template <class Owner>
inline constexpr v3_funknown unknownOf{entry<&Owner::query>, entry<&Owner::ref>, entry<&Owner::unref>};

/// The full function table of an interface whose header declares only its own functions.
template <class Functions>
struct Table : v3_funknown {
    Functions own;
};

/// The base of a reference-counted object. Its creator owns the first reference.
template <class Owner>
class Counted {
public:
    static Owner& from(void* handle) { return Interface<Owner>::ownerOf(handle); }

    std::uint32_t ref() { return ++references_; }
    std::uint32_t unref() {
        const std::uint32_t left = --references_;
        if (left == 0)
            delete static_cast<Owner*>(this);
        return left;
    }

protected:
    /// Hands out the interface of `offers` that has that id.
    v3_result answer(const v3_tuid id, void** object,
                     std::initializer_list<std::pair<const std::uint8_t*, void*>> offers) {
        const auto* offer =
            std::ranges::find_if(offers, [&](const auto& other) { return v3_tuid_match(other.first, id); });
        *object = offer != offers.end() ? offer->second : nullptr;
        if (*object == nullptr)
            return V3_NO_INTERFACE;
        ref();
        return V3_OK;
    }

private:
    std::atomic<std::uint32_t> references_ = 1;
};

/// An owning reference to one of the host's interfaces. It may be null.
template <class Functions>
class ComPtr {
public:
    ComPtr() = default;
    /// Asks `object`, which may be null, for that interface.
    template <class Other>
    ComPtr(Other** object, const v3_tuid id) {
        if (object != nullptr && v3_cpp_obj_query_interface(object, id, &object_) != V3_OK)
            object_ = nullptr;
    }
    explicit ComPtr(Functions** object) : object_(object) {
        if (object_ != nullptr)
            v3_cpp_obj_ref(object_);
    }
    ComPtr(ComPtr&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
    ComPtr& operator=(ComPtr&& other) noexcept {
        std::swap(object_, other.object_);
        return *this;
    }
    ~ComPtr() {
        if (object_ != nullptr)
            v3_cpp_obj_unref(object_);
    }

    explicit operator bool() const { return object_ != nullptr; }
    Functions** get() const { return object_; }

    /// Returns V3_NOT_IMPLEMENTED if the reference is null.
    template <class Function, class... Arguments>
    v3_result call(Function Functions::*function, Arguments... arguments) const {
        return object_ != nullptr ? (v3_cpp_obj(object_)->*function)(object_, arguments...) : V3_NOT_IMPLEMENTED;
    }

private:
    Functions** object_ = nullptr;
};

/// Copies text into a field of bytes or of UTF-16. All our names are ASCII.
template <class Letter>
void copyText(std::string_view text, Letter* field, std::size_t capacity = 128) {
    *std::ranges::copy(text.substr(0, capacity - 1), field).out = 0;
}

} // namespace spectrail::plugin::vst3
