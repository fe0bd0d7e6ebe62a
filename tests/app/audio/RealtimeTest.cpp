#include "app/audio/live/drivers/Realtime.h"

#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QObject>

#include <csignal>
#include <string>
#include <thread>

#include <dbus/dbus.h>
#include <sys/resource.h>

namespace spectrail::test {

class RealtimeTest : public QObject {
    Q_OBJECT

    /// Answers as rtkit does, and notes what it was asked for.
    void serveAsRtkit(DBusConnection* bus, const std::stop_token& stop) {
        while (!stop.stop_requested() && dbus_connection_read_write(bus, 10) != 0) {
            for (DBusMessage* call = nullptr; (call = dbus_connection_pop_message(bus)) != nullptr;
                 dbus_message_unref(call)) {
                if (dbus_message_has_path(call, "/org/freedesktop/RealtimeKit1") == 0)
                    continue;
                DBusMessage* reply = dbus_message_new_method_return(call);
                if (dbus_message_is_method_call(call, "org.freedesktop.RealtimeKit1", "MakeThreadRealtime") != 0)
                    dbus_message_get_args(call, nullptr, DBUS_TYPE_UINT64, &thread_, DBUS_TYPE_UINT32, &priority_,
                                          DBUS_TYPE_INVALID);
                else
                    answerProperty(call, reply);
                dbus_connection_send(bus, reply, nullptr);
                dbus_connection_flush(bus);
                dbus_message_unref(reply);
            }
        }
    }

    static void answerProperty(DBusMessage* call, DBusMessage* reply) {
        const char* interface = nullptr;
        const char* name = "";
        dbus_message_get_args(call, nullptr, DBUS_TYPE_STRING, &interface, DBUS_TYPE_STRING, &name, DBUS_TYPE_INVALID);
        const bool isTime = std::string_view(name) == "RTTimeUSecMax";
        DBusBasicValue value{};
        if (isTime)
            value.i64 = 200'000;
        else
            value.i32 = 3;
        DBusMessageIter arguments;
        DBusMessageIter variant;
        dbus_message_iter_init_append(reply, &arguments);
        dbus_message_iter_open_container(&arguments, DBUS_TYPE_VARIANT, isTime ? "x" : "i", &variant);
        dbus_message_iter_append_basic(&variant, isTime ? DBUS_TYPE_INT64 : DBUS_TYPE_INT32, &value);
        dbus_message_iter_close_container(&arguments, &variant);
    }

    dbus_uint64_t thread_ = 0;
    dbus_uint32_t priority_ = 0;

private slots:
    void rtkitIsAskedWithinItsLimitsAndAnOverloadIsSurvived() {
        const Scratch folder;
        const std::string address = "unix:path=" + (folder / "bus").string();
        qputenv("DBUS_SYSTEM_BUS_ADDRESS", address.c_str());
        const Child daemon("dbus-daemon", {"--session", "--nofork", "--address=" + address});
        DBusConnection* bus = nullptr;
        QVERIFY(eventually([&] { return (bus = dbus_bus_get_private(DBUS_BUS_SYSTEM, nullptr)) != nullptr; }));
        dbus_connection_set_exit_on_disconnect(bus, 0);
        QVERIFY(!drivers::askRtkitForPriority(1234, 4));

        dbus_bus_request_name(bus, "org.freedesktop.RealtimeKit1", 0, nullptr);
        {
            const std::jthread rtkit([&](const std::stop_token& stop) { serveAsRtkit(bus, stop); });
            QVERIFY(eventually([] { return drivers::askRtkitForPriority(1234, 4); }));
        }
        dbus_connection_close(bus);
        dbus_connection_unref(bus);
        QCOMPARE(thread_, 1234U);
        QCOMPARE(priority_, 3U);
        rlimit limit{};
        getrlimit(RLIMIT_RTTIME, &limit);
        QCOMPARE(limit.rlim_max, 200'000U);
        QCOMPARE(limit.rlim_cur, 100'000U);
        QCOMPARE(std::raise(SIGXCPU), 0); // left alone, it ends a program
    }
};

SPECTRAIL_TEST(RealtimeTest)

} // namespace spectrail::test

#include "RealtimeTest.moc"
