#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <string_view>

#include <xcb/xcb.h>

namespace spectrail::plugin {

/// Returns an owning pointer to a reply or an event, which may be null.
template <class Reply>
std::unique_ptr<Reply, void (*)(void*)> owned(Reply* reply) {
    return {reply, std::free};
}

inline const xcb_screen_t& screenOf(xcb_connection_t* connection) {
    return *xcb_setup_roots_iterator(xcb_get_setup(connection)).data;
}

/// Waits for the server.
inline xcb_atom_t atomNamed(xcb_connection_t* connection, std::string_view name) {
    const auto reply =
        owned(xcb_intern_atom_reply(connection, xcb_intern_atom(connection, 0, name.size(), name.data()), nullptr));
    return reply ? reply->atom : xcb_atom_t{XCB_ATOM_NONE};
}

/// Waits for the server, and returns null on failure. A word has 32 bits.
inline auto readProperty(xcb_connection_t* connection, xcb_window_t window, xcb_atom_t name, xcb_atom_t type,
                         std::uint32_t mostWords) {
    return owned(
        xcb_get_property_reply(connection, xcb_get_property(connection, 0, window, name, type, 0, mostWords), nullptr));
}

/// With no mask it goes to the program that made the window, also if that listens through XInput.
template <class XEvent>
void sendEvent(xcb_connection_t* connection, xcb_window_t window, const XEvent& event) {
    std::array<char, 32> bytes{}; // the protocol's size, of which some structures lack the padding
    static_assert(sizeof event <= sizeof bytes);
    std::memcpy(bytes.data(), &event, sizeof event);
    xcb_send_event(connection, 0, window, XCB_EVENT_MASK_NO_EVENT, bytes.data());
}

/// The server sets this bit in the type of an event that a program has sent.
inline constexpr int sentEventBit = 0x80;

} // namespace spectrail::plugin
