#pragma once

#include <cstdlib>
#include <memory>

#include <xcb/xcb.h>

namespace spectrail::plugin {

/// Takes over a reply or an event, which may be null.
template <class Reply>
std::unique_ptr<Reply, void (*)(void*)> owned(Reply* reply) {
    return {reply, std::free};
}

inline const xcb_screen_t& screenOf(xcb_connection_t* connection) {
    return *xcb_setup_roots_iterator(xcb_get_setup(connection)).data;
}

} // namespace spectrail::plugin
