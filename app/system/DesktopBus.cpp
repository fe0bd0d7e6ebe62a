#include "app/system/DesktopBus.h"

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <optional>

#include <dbus/dbus.h>

namespace spectrail {
namespace {

void hangUp(DBusConnection* connection) {
    dbus_connection_close(connection);
    dbus_connection_unref(connection);
}

/// A service on D-Bus, over a connection of its own. Each call waits a second at most.
class BusService {
public:
    using Message = std::unique_ptr<DBusMessage, void (*)(DBusMessage*)>;

    /// Without that bus, every call fails.
    BusService(DBusBusType bus, const char* name, const char* path)
        : connection_(dbus_bus_get_private(bus, nullptr), hangUp), name_(name), path_(path) {
        if (connection_)
            dbus_connection_set_exit_on_disconnect(connection_.get(), 0);
    }

    /// Each argument is a D-Bus type and a pointer. Null if the call failed.
    template <class... Arguments>
    Message call(const char* interface, const char* method, Arguments... arguments) const {
        constexpr int timeoutMs = 1000;
        const Message request(dbus_message_new_method_call(name_, path_, interface, method), dbus_message_unref);
        const bool ready =
            connection_ && request && dbus_message_append_args(request.get(), arguments..., DBUS_TYPE_INVALID) != 0;
        return {ready ? dbus_connection_send_with_reply_and_block(connection_.get(), request.get(), timeoutMs, nullptr)
                      : nullptr,
                dbus_message_unref};
    }

    /// A property that has one of `types`, which are among INT32, UINT32 and INT64.
    std::optional<std::int64_t> number(const char* interface, const char* property,
                                       std::initializer_list<int> types) const {
        const Message reply =
            call(DBUS_INTERFACE_PROPERTIES, "Get", DBUS_TYPE_STRING, &interface, DBUS_TYPE_STRING, &property);
        if (!reply || dbus_message_has_signature(reply.get(), DBUS_TYPE_VARIANT_AS_STRING) == 0)
            return std::nullopt;
        DBusMessageIter arguments;
        DBusMessageIter variant;
        dbus_message_iter_init(reply.get(), &arguments);
        dbus_message_iter_recurse(&arguments, &variant);
        const int type = dbus_message_iter_get_arg_type(&variant);
        if (std::ranges::count(types, type) == 0)
            return std::nullopt;
        DBusBasicValue value;
        dbus_message_iter_get_basic(&variant, &value);
        return type == DBUS_TYPE_INT32 ? value.i32 : type == DBUS_TYPE_UINT32 ? value.u32 : value.i64;
    }

private:
    std::unique_ptr<DBusConnection, void (*)(DBusConnection*)> connection_;
    const char* name_;
    const char* path_;
};

} // namespace

bool hasFilePortal() {
    constexpr int firstWithFolders = 3;
    if (std::getenv("DBUS_SESSION_BUS_ADDRESS") == nullptr) // libdbus would start a bus
        return false;
    const BusService portal(DBUS_BUS_SESSION, "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop");
    return portal.number("org.freedesktop.portal.FileChooser", "version", {DBUS_TYPE_UINT32}) >= firstWithFolders;
}

bool askRtkit(pid_t thread, int priority, const std::function<bool(std::int64_t microseconds)>& limitRuns) {
    constexpr const char* name = "org.freedesktop.RealtimeKit1";
    const BusService rtkit(DBUS_BUS_SYSTEM, name, "/org/freedesktop/RealtimeKit1");
    const auto limit = [&](const char* property) {
        return rtkit.number(name, property, {DBUS_TYPE_INT32, DBUS_TYPE_INT64});
    };
    const std::optional<std::int64_t> highest = limit("MaxRealtimePriority");
    if (!highest || *highest < 1)
        return false;
    const std::optional<std::int64_t> longestRun = limit("RTTimeUSecMax");
    if (!longestRun || *longestRun < 1 || (limitRuns && !limitRuns(*longestRun)))
        return false;
    const auto id = static_cast<dbus_uint64_t>(thread);
    const auto granted = static_cast<dbus_uint32_t>(std::min<std::int64_t>(priority, *highest));
    return rtkit.call(name, "MakeThreadRealtime", DBUS_TYPE_UINT64, &id, DBUS_TYPE_UINT32, &granted) != nullptr;
}

} // namespace spectrail
