#include "app/system/Rtkit.h"

#include <algorithm>
#include <memory>
#include <optional>

#include <dbus/dbus.h>

namespace spectrail {
namespace {

constexpr const char* rtkitName = "org.freedesktop.RealtimeKit1";

using BusMessage = std::unique_ptr<DBusMessage, void (*)(DBusMessage*)>;

/// Each argument is a D-Bus type and a pointer. Null if the call failed.
template <class... Arguments>
BusMessage callRtkit(DBusConnection* bus, const char* interface, const char* method, Arguments... arguments) {
    constexpr int timeoutMs = 1000;
    const BusMessage call(dbus_message_new_method_call(rtkitName, "/org/freedesktop/RealtimeKit1", interface, method),
                          dbus_message_unref);
    const bool ready = call && dbus_message_append_args(call.get(), arguments..., DBUS_TYPE_INVALID) != 0;
    return {ready ? dbus_connection_send_with_reply_and_block(bus, call.get(), timeoutMs, nullptr) : nullptr,
            dbus_message_unref};
}

std::optional<std::int64_t> rtkitProperty(DBusConnection* bus, const char* name) {
    const BusMessage reply =
        callRtkit(bus, DBUS_INTERFACE_PROPERTIES, "Get", DBUS_TYPE_STRING, &rtkitName, DBUS_TYPE_STRING, &name);
    if (!reply || dbus_message_has_signature(reply.get(), DBUS_TYPE_VARIANT_AS_STRING) == 0)
        return std::nullopt;
    DBusMessageIter arguments;
    DBusMessageIter variant;
    dbus_message_iter_init(reply.get(), &arguments);
    dbus_message_iter_recurse(&arguments, &variant);
    const int type = dbus_message_iter_get_arg_type(&variant);
    if (type != DBUS_TYPE_INT32 && type != DBUS_TYPE_INT64)
        return std::nullopt;
    DBusBasicValue value;
    dbus_message_iter_get_basic(&variant, &value);
    return type == DBUS_TYPE_INT32 ? value.i32 : value.i64;
}

} // namespace

bool askRtkit(pid_t thread, int priority, const std::function<bool(std::int64_t microseconds)>& limitRuns) {
    const auto hangUp = [](DBusConnection* bus) {
        dbus_connection_close(bus);
        dbus_connection_unref(bus);
    };
    const std::unique_ptr<DBusConnection, decltype(hangUp)> bus(dbus_bus_get_private(DBUS_BUS_SYSTEM, nullptr), hangUp);
    if (!bus)
        return false;
    dbus_connection_set_exit_on_disconnect(bus.get(), 0);
    const std::optional<std::int64_t> highest = rtkitProperty(bus.get(), "MaxRealtimePriority");
    if (!highest || *highest < 1)
        return false;
    const std::optional<std::int64_t> longestRun = rtkitProperty(bus.get(), "RTTimeUSecMax");
    if (!longestRun || *longestRun < 1 || (limitRuns && !limitRuns(*longestRun)))
        return false;
    const auto id = static_cast<dbus_uint64_t>(thread);
    const auto granted = static_cast<dbus_uint32_t>(std::min<std::int64_t>(priority, *highest));
    return callRtkit(bus.get(), rtkitName, "MakeThreadRealtime", DBUS_TYPE_UINT64, &id, DBUS_TYPE_UINT32, &granted) !=
           nullptr;
}

} // namespace spectrail
