#pragma once

#include <array>
#include <cstdint>

struct xcb_connection_t;
struct xcb_client_message_event_t;

namespace spectrail::plugin {

/// Lets files be dropped on the frame, since some hosts offer them only to their direct child. It passes the messages
/// of the XDND protocol between the source of the drag and the editor, each of which then deals with the frame alone.
/// The editor fetches the data itself.
class DropRelay {
public:
    DropRelay(xcb_connection_t* connection, std::uint32_t frame);

    /// Ignores other messages. With an `editor` of 0, it refuses the drop.
    void pass(xcb_client_message_event_t message, std::uint32_t editor);

private:
    enum Atom { Enter, Position, Leave, Drop, Status, Finished, Aware, TypeList, AtomCount };

    void copyTypeList() const;

    xcb_connection_t* connection_;
    std::uint32_t frame_;
    std::uint32_t source_ = 0;
    std::array<std::uint32_t, AtomCount> atoms_{};
};

} // namespace spectrail::plugin
