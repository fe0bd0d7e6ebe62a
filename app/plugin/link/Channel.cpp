#include "app/plugin/link/Channel.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <utility>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace spectrail::plugin {
namespace {

using MessageLength = std::uint32_t;

/// Two of the largest presets take a tenth of this.
constexpr MessageLength longestMessageBytes = 32'000'000;

} // namespace

bool adoptEditorDescriptor() {
    return fcntl(editorDescriptor, F_SETFD, FD_CLOEXEC) == 0;
}

Channel::~Channel() {
    close(descriptor_);
}

void Channel::send(const Json& message) {
    std::string bytes;
    Json::to_msgpack(message, bytes);
    const auto length = static_cast<MessageLength>(bytes.size());
    unsent_.append(reinterpret_cast<const char*>(&length), sizeof length).append(bytes);
    flush();
}

bool Channel::flush() {
    if (unsent_.empty())
        return true;
    // A broken pipe must not raise a signal in the host. `receive` finds that the other side has gone.
    const ssize_t count = ::send(descriptor_, unsent_.data(), unsent_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    unsent_.erase(0, std::max<ssize_t>(count, 0));
    return unsent_.empty();
}

bool Channel::wait(int milliseconds) const {
    pollfd wanted{descriptor_, static_cast<short>(unsent_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    return poll(&wanted, 1, milliseconds) != 0;
}

std::vector<Json> Channel::receive() {
    std::array<char, 16'384> chunk; // NOLINT(cppcoreguidelines-pro-type-member-init)
    while (open_ && received_.size() < 2 * std::size_t{longestMessageBytes}) {
        const ssize_t count = recv(descriptor_, chunk.data(), chunk.size(), MSG_DONTWAIT);
        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            break;
        open_ = count > 0;
        received_.append(chunk.data(), std::max<ssize_t>(count, 0));
    }

    std::vector<Json> messages;
    std::string_view rest = received_;
    for (MessageLength length = 0; rest.size() >= sizeof length; rest.remove_prefix(sizeof length + length)) {
        std::memcpy(&length, rest.data(), sizeof length);
        open_ = open_ && length <= longestMessageBytes;
        if (rest.size() - sizeof length < length)
            break;
        Json message = Json::from_msgpack(rest.substr(sizeof length, length), true, false);
        if (message.is_object())
            messages.push_back(std::move(message));
        else
            open_ = false;
    }
    received_.erase(0, received_.size() - rest.size());
    return messages;
}

} // namespace spectrail::plugin
