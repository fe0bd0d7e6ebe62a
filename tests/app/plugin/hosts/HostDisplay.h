#pragma once

#include "app/plugin/PluginState.h"
#include "app/plugin/link/Xcb.h"
#include "engine/base/Error.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QScopedPointer>
#include <QSize>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <xcb/xcb.h>

namespace spectrail::test {

/// The host's side of an X display, for a test that opens the editor on it.
class HostDisplay {
protected:
    /// 0 if there is none.
    xcb_window_t editorIn(std::uint32_t frame) const {
        const QScopedPointer<xcb_query_tree_reply_t, QScopedPointerPodDeleter> tree(
            xcb_query_tree_reply(display_, xcb_query_tree(display_, frame), nullptr));
        return tree && tree->children_len > 0 ? *xcb_query_tree_children(tree.get()) : 0;
    }

    bool hasMapState(xcb_window_t window, xcb_map_state_t state) const {
        const auto request = xcb_get_window_attributes(display_, window);
        return plugin::owned(xcb_get_window_attributes_reply(display_, request, nullptr))->map_state == state;
    }

    QSize sizeOfEditorIn(std::uint32_t frame) const {
        const QScopedPointer<xcb_get_geometry_reply_t, QScopedPointerPodDeleter> geometry(
            xcb_get_geometry_reply(display_, xcb_get_geometry(display_, editorIn(frame)), nullptr));
        return geometry ? QSize(geometry->width, geometry->height) : QSize();
    }

    bool editorReaches(Lv2Host& host, std::uint32_t frame, QSize size) const {
        return eventually([&] {
            host.idleEditor();
            return sizeOfEditorIn(frame) == size;
        });
    }

    xcb_window_t focus() const {
        return plugin::owned(xcb_get_input_focus_reply(display_, xcb_get_input_focus(display_), nullptr))->focus;
    }

    xcb_atom_t atom(const char* name) const { return plugin::atomNamed(display_, name); }

    std::vector<std::uint32_t> wordsOf(xcb_window_t window, const char* property) const {
        const auto reply = plugin::owned(xcb_get_property_reply(
            display_, xcb_get_property(display_, 0, window, atom(property), XCB_ATOM_ANY, 0, 8), nullptr));
        const auto* words = static_cast<const std::uint32_t*>(xcb_get_property_value(reply.get()));
        return {words, words + reply->value_len};
    }

    void serve(const xcb_selection_request_event_t& request, const std::string& text) const {
        xcb_change_property(display_, XCB_PROP_MODE_REPLACE, request.requestor, request.property, request.target, 8,
                            text.size(), text.data());
        plugin::sendEvent(display_, request.requestor,
                          xcb_selection_notify_event_t{.response_type = XCB_SELECTION_NOTIFY,
                                                       .time = request.time,
                                                       .requestor = request.requestor,
                                                       .selection = request.selection,
                                                       .target = request.target,
                                                       .property = request.property});
        xcb_flush(display_);
    }

    static Preset deckAfterIdle(Lv2Host& host) {
        host.idleEditor();
        return plugin::decodeState(host.save()).decks[0];
    }

    /// Within a window that stands for the host's. Returns the frame.
    xcb_window_t openInHostsWindow(Lv2Host& host) {
        const xcb_window_t parent = hostsWindow_ = xcb_generate_id(display_);
        xcb_create_window(display_, 0, parent, plugin::screenOf(display_).root, 0, 0, 1280, 720, 0,
                          XCB_WINDOW_CLASS_INPUT_OUTPUT, 0, 0, nullptr);
        xcb_map_window(display_, parent);
        xcb_set_input_focus(display_, XCB_INPUT_FOCUS_PARENT, parent, XCB_CURRENT_TIME);
        const xcb_window_t frame = focus() == parent ? host.openEditor(parent) : 0;
        if (frame == 0 || !editorReaches(host, frame, {1280, 720}))
            throw Error("The editor has not opened.");
        return frame;
    }

    void openAndClick(Lv2Host& host) {
        openInHostsWindow(host);
        QVERIFY(eventually([&] {
            host.idleEditor();
            runTool("xdotool", {"mousemove", "640", "716", "click", "1"});
            return focus() != hostsWindow_;
        }));
    }

    /// Presses `keys`, and then one that the editor never uses, in order to know that it has had them all. That
    /// marker changes from call to call, since presses of the one before may still be on their way.
    std::string keysPassedOn(Lv2Host& host, std::vector<std::string> keys) {
        const std::map<int, std::string> names{{65, "space"}, {39, "s"}, {110, "Home"},
                                               {41, "f"},     {38, "a"}, {52, "z"}};
        constexpr int codeOfF7 = 73;
        const int marker = codeOfF7 + markersUsed_++ % 3;
        const bool startsTyping = keys.back() == "F2";
        keys.insert(keys.begin(), "key");
        runTool("xdotool", keys);
        std::string passed;
        eventually([&] {
            host.idleEditor();
            runTool("xdotool", {"key", std::to_string(marker)});
            bool ended = false;
            while (const auto event = plugin::owned(xcb_poll_for_event(display_))) {
                const auto& key = reinterpret_cast<const xcb_key_press_event_t&>(*event);
                if ((key.response_type & 0x7F) == XCB_KEY_PRESS && names.contains(key.detail))
                    passed += (passed.empty() ? "" : ", ") +
                              std::string((key.state & XCB_MOD_MASK_CONTROL) != 0 ? "ctrl+" : "") +
                              names.at(key.detail);
                ended = ended || key.detail == marker;
            }
            return ended != startsTyping;
        });
        return passed;
    }

    xcb_connection_t* display_ = nullptr;
    xcb_window_t hostsWindow_ = 0;
    int markersUsed_ = 0;
};

} // namespace spectrail::test
