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
    /// Takes the descriptor over.
    explicit Channel(int descriptor) : descriptor_(descriptor) {}
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    ~Channel();

    /// What the socket does not take at once is kept for `flush`.
    void send(const Json& message);
    /// Returns whether all is sent.
    bool flush();

    std::vector<Json> receive();
    /// Sleeps until `receive` or `flush` has work. Returns false if the time has run out first.
    bool wait(int milliseconds) const;

    /// False once the other side has gone, or has sent what is no message.
    bool isOpen() const { return open_; }

private:
    int descriptor_;
    bool open_ = true;
    std::string unsent_;
    std::string received_;
};

} // namespace spectrail::plugin
