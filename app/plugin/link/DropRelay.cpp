#include "app/plugin/link/DropRelay.h"

#include "app/plugin/link/Xcb.h"

#include <algorithm>

namespace spectrail::plugin {

DropRelay::DropRelay(xcb_connection_t* connection, std::uint32_t frame) : connection_(connection), frame_(frame) {
    constexpr std::array<const char*, AtomCount> names{"XdndEnter",  "XdndPosition", "XdndLeave", "XdndDrop",
                                                       "XdndStatus", "XdndFinished", "XdndAware", "XdndTypeList"};
    std::ranges::transform(names, atoms_.begin(), [&](const char* name) { return atomNamed(connection, name); });
    constexpr std::uint32_t version = 5;
    xcb_change_property(connection, XCB_PROP_MODE_REPLACE, frame, atoms_[Aware], XCB_ATOM_ATOM, 32, 1, &version);
}

/// Each message has its sender in its first word.
void DropRelay::pass(xcb_client_message_event_t message, std::uint32_t editor) {
    const auto kind = std::ranges::find(atoms_, message.type) - atoms_.begin();
    if (kind > Finished)
        return;
    const bool isAnswer = kind >= Status;
    if (!isAnswer)
        source_ = message.data.data32[0];
    if (kind == Enter && (message.data.data32[1] & 1) != 0) // it offers more than three types
        copyTypeList();

    message.window = isAnswer ? source_ : editor;
    if (editor == 0 && (kind == Position || kind == Drop))
        message = {.format = 32, .window = source_, .type = atoms_[kind == Position ? Status : Finished]};
    message.response_type = XCB_CLIENT_MESSAGE;
    message.data.data32[0] = frame_;
    if (message.window != 0)
        sendEvent(connection_, message.window, message);
}

void DropRelay::copyTypeList() const {
    constexpr std::uint32_t mostTypes = 1024;
    const auto types = readProperty(connection_, source_, atoms_[TypeList], XCB_ATOM_ATOM, mostTypes);
    if (types && types->format == 32)
        xcb_change_property(connection_, XCB_PROP_MODE_REPLACE, frame_, atoms_[TypeList], XCB_ATOM_ATOM, 32,
                            types->value_len, xcb_get_property_value(types.get()));
}

} // namespace spectrail::plugin
