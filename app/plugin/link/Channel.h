#pragma once

#include "app/presets/core/Json.h"

#include <string>
#include <vector>

namespace spectrail::plugin {

/// The editor inherits its end of the socket under this number.
inline constexpr int editorDescriptor = 3;

/// The editor calls this so that programs which it starts do not inherit the socket. Returns false if it has none.
bool adoptEditorDescriptor();

/// JSON objects over a stream socket, each as a length and MessagePack. Only `wait` waits for the other side.
class Channel {
public:
    /// The channel owns the descriptor, and closes it.
    explicit Channel(int descriptor) : descriptor_(descriptor) {}
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    ~Channel();

    /// Bytes that the socket does not accept at once are buffered for `flush`.
    void send(const Json& message);
    /// Returns whether all is sent.
    bool flush();

    std::vector<Json> receive();
    /// Sleeps until `receive` or `flush` has work. Returns false if the time has run out first.
    bool wait(int milliseconds) const;

    /// Returns false once the other side has closed the socket or sent a malformed message.
    bool isOpen() const { return open_; }

private:
    int descriptor_;
    bool open_ = true;
    std::string unsent_;
    std::string received_;
};

} // namespace spectrail::plugin
