#include "app/plugin/link/Xcb.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/HostDisplay.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>

#include <array>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xcb/xcb.h>

namespace spectrail::test {

/// The real editor, from a copy of the bundle, on an X server of its own.
class EditorProcessTest : public QObject, HostDisplay {
    Q_OBJECT

    const StereoBuffer burst_ = noiseBurst(framesIn(0.3), framesIn(1));
    Scratch copy_;
    std::optional<Child> server_;

    /// The child of this process that runs the editor, or 0.
    static pid_t editorProcess() {
        for (const auto& process : std::filesystem::directory_iterator("/proc")) {
            std::string name;
            std::string state;
            pid_t id = 0;
            pid_t parent = 0;
            std::ifstream(process.path() / "stat") >> id >> name >> state >> parent;
            if (parent == getpid() && name == "(spectrail-edito)")
                return id;
        }
        return 0;
    }

    static bool editorIsGone() { return editorProcess() == 0; }

private slots:
    void initTestCase() {
        std::filesystem::copy(Path(SPECTRAIL_LV2).parent_path(), copy_.path());
        server_.emplace(
            "sh", std::vector<std::string>{"-c", "exec Xvfb -displayfd 1 -noreset -screen 0 1400x900x24 >display"},
            copy_.path());
        int number = -1;
        QVERIFY(eventually([&] { return static_cast<bool>(std::ifstream(copy_ / "display") >> number); }));
        qputenv("DISPLAY", ":" + QByteArray::number(number));
        display_ = xcb_connect(nullptr, nullptr);
    }

    void cleanup() { QVERIFY(eventually(editorIsGone)); }

    void cleanupTestCase() { xcb_disconnect(display_); }

    void itFillsItsFrameAndItsDeathLeavesTheSoundAlone() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        const std::uint32_t frame = host.openEditor();
        QVERIFY(editorReaches(host, frame, {1280, 720}));
        const std::array<std::uint32_t, 2> sides{1100, 600};
        xcb_configure_window(display_, frame, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, sides.data());
        QVERIFY(editorReaches(host, frame, {1100, 600}));
        QCOMPARE(plugin::decodeState(host.save()).editorSize.width, 1100);

        const pid_t editor = editorProcess();
        QVERIFY(editor > 0);
        const StereoBuffer output = bounce(host, burst_, {480}, [&](int at) {
            if (at == framesIn(0.2) || at == framesIn(0.5))
                kill(editor, at == framesIn(0.2) ? SIGSTOP : SIGKILL);
            host.idleEditor();
        });
        VERIFY_BELOW(errorDb(output.view(), rendered({}, burst_).view()), -80);
        QVERIFY(eventually([&] {
            host.idleEditor();
            return editorIsGone();
        }));

        host.closeEditor();
        host.openEditor();
        host.idleEditor();
        QVERIFY(editorProcess() > 0);
        host.closeEditor();
        QVERIFY(eventually(editorIsGone));
    }

    /// As on a busy machine. Here a debugger holds it back, since a parent learns of a death only after the debugger.
    void anEditorThatIsSlowToEndLeavesNoZombie() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        host.openEditor();
        host.idleEditor();
        const pid_t editor = editorProcess();
        QVERIFY(editor > 0);
        const pid_t debugger = fork();
        if (debugger == 0)
            _exit(ptrace(PTRACE_SEIZE, editor, nullptr, nullptr) == 0 ? raise(SIGSTOP) : 1);
        int status = 0;
        QVERIFY(debugger > 0 && waitpid(debugger, &status, WUNTRACED) == debugger);
        if (!WIFSTOPPED(status))
            QSKIP("This system does not let one process debug another.");

        host.closeEditor();
        const pid_t heldBack = editorProcess();
        kill(debugger, SIGKILL);
        waitpid(debugger, nullptr, 0);
        QCOMPARE(heldBack, editor);
        QVERIFY(eventually(editorIsGone));
    }

    void keysThatItHasNoUseForReachTheHost() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        openAndClick(host);
        QCOMPARE(keysPassedOn(host, {"space", "f", "ctrl+s", "Tab", "space", "Home"}), "space, ctrl+s, space, Home");
        QCOMPARE(keysPassedOn(host, {"F2"}), "");
        QCOMPARE(keysPassedOn(host, {"a", "space", "z", "Return"}), "");
        QVERIFY(eventually([&] {
            host.idleEditor();
            const Voice voice = plugin::decodeState(host.save()).decks[0].voices[0];
            return voice.freeze && voice.name.ends_with("a z");
        }));
    }

    void spaceInThePresetBrowserReachesTheHostUnlessItIsTyped() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        openAndClick(host);
        QCOMPARE(keysPassedOn(host, {"ctrl+b", "space", "d", "r", "u", "m", "space", "r", "o", "o", "m", "Down",
                                     "space", "Escape"}),
                 "space, space");
        QVERIFY(eventually([&] { return deckAfterIdle(host).name == "Drum Room"; }));
    }

    void itIsUnmappedWhileTheHostHidesItsWindow() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        const xcb_window_t editor = editorIn(openInHostsWindow(host));
        const auto reaches = [&](xcb_map_state_t state) {
            return eventually([&] {
                host.idleEditor();
                return hasMapState(editor, state);
            });
        };
        QVERIFY(reaches(XCB_MAP_STATE_VIEWABLE));
        xcb_unmap_window(display_, hostsWindow_);
        QVERIFY(reaches(XCB_MAP_STATE_UNMAPPED));
        xcb_map_window(display_, hostsWindow_);
        QVERIFY(reaches(XCB_MAP_STATE_VIEWABLE));
    }

    /// As REAPER forwards them to its direct child, while it keeps the focus.
    void keysAndFilesThatAreSentToTheFrameReachIt() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        const xcb_window_t frame = openInHostsWindow(host);
        QCOMPARE(wordsOf(frame, "_XEMBED_INFO"), (std::vector<std::uint32_t>{0, 1}));
        QCOMPARE(wordsOf(frame, "XdndAware"), std::vector<std::uint32_t>{5});

        const auto send = [&](const char* type, std::array<std::uint32_t, 4> words) {
            const xcb_client_message_event_t message{
                .response_type = XCB_CLIENT_MESSAGE,
                .format = 32,
                .window = frame,
                .type = atom(type),
                .data = {.data32 = {hostsWindow_, words[0], words[1], words[2], words[3]}}};
            plugin::sendEvent(display_, frame, message);
        };
        const std::string file = "file://" SPECTRAIL_SOURCE "/tests/samples/fdverb.yaml\r\n";
        const xcb_atom_t uriList = atom("text/uri-list");
        int keysReturned = 0;
        // Serves the dragged file until the frame sends an answer of that type which accepts it.
        const auto accepts = [&](const char* answer) {
            host.idleEditor();
            bool accepted = false;
            while (const auto event = plugin::owned(xcb_poll_for_event(display_))) {
                const int type = event->response_type & ~plugin::sentEventBit;
                keysReturned += type == XCB_KEY_PRESS ? 1 : 0;
                if (type == XCB_SELECTION_REQUEST)
                    serve(reinterpret_cast<const xcb_selection_request_event_t&>(*event), file);
                const auto& message = reinterpret_cast<const xcb_client_message_event_t&>(*event);
                accepted = accepted || (type == XCB_CLIENT_MESSAGE && message.type == atom(answer) &&
                                        message.data.data32[0] == frame && (message.data.data32[1] & 1) != 0);
            }
            return accepted;
        };
        xcb_set_selection_owner(display_, hostsWindow_, atom("XdndSelection"), XCB_CURRENT_TIME);
        xcb_change_property(display_, XCB_PROP_MODE_REPLACE, hostsWindow_, atom("XdndTypeList"), XCB_ATOM_ATOM, 32, 1,
                            &uriList);
        QVERIFY(
            eventually([&] { return !accepts("XdndStatus") && hasMapState(editorIn(frame), XCB_MAP_STATE_VIEWABLE); }));
        host.idleEditor();
        send("XdndEnter", {5U << 24 | 1}); // version 5, with the types in a list
        QVERIFY(eventually([&] {
            send("XdndPosition", {0, 600U << 16 | 300, XCB_CURRENT_TIME, atom("XdndActionCopy")});
            xcb_flush(display_);
            return accepts("XdndStatus");
        }));
        send("XdndDrop", {});
        xcb_flush(display_);
        QVERIFY(eventually([&] { return accepts("XdndFinished"); }));
        QVERIFY(eventually([&] { return deckAfterIdle(host).name != "Default"; }));

        constexpr xcb_keycode_t space = 65;
        constexpr xcb_keycode_t f = 41;
        for (const xcb_keycode_t code : {space, f})
            for (const std::uint8_t type : {XCB_KEY_PRESS, XCB_KEY_RELEASE})
                plugin::sendEvent(display_, frame,
                                  xcb_key_press_event_t{.response_type = type, .detail = code, .event = frame});
        xcb_flush(display_);
        QVERIFY(eventually([&] { return deckAfterIdle(host).voices[0].freeze; }));
        QCOMPARE(focus(), hostsWindow_);
        accepts("XdndStatus");
        QCOMPARE(keysReturned, 0);
    }

    void aVst3ScaleThatIsSetBeforeItIsAttachedIsAnnounced() {
        QCOMPARE(Vst3Host().widthOfEditorScaledBy(0.75), 960);
        QCOMPARE(Vst3Host().widthOfEditorScaledBy(2), 2048); // its least size, since the screen is smaller
    }

    void itKeepsTheKeyboardThroughADrag() {
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        openAndClick(host);
        runTool("xdotool", {"mousedown", "1"});
        keysPassedOn(host, {"Home"});
        xcb_set_input_focus(display_, XCB_INPUT_FOCUS_PARENT, hostsWindow_, XCB_CURRENT_TIME); // as Openbox has it
        QVERIFY(eventually([&] { return focus() != hostsWindow_; }));
        runTool("xdotool", {"mouseup", "1"});
    }

    void anEditReachesTheOtherInstancesOfOneInsert() {
        Lv2Host first(rate, (copy_ / "Spectrail.so").c_str());
        Lv2Host follower(rate, (copy_ / "Spectrail.so").c_str());
        Lv2Host stranger(rate, (copy_ / "Spectrail.so").c_str());
        first.shareControlsWith(follower);
        bounce(follower, StereoBuffer(100));
        openAndClick(first);
        keysPassedOn(first, {"ctrl+d", "f"});
        QVERIFY(eventually([&] {
            first.idleEditor();
            for (Lv2Host* host : {&first, &follower, &stranger})
                bounce(*host, StereoBuffer(100));
            const std::array decks = plugin::decodeState(first.save()).decks;
            return decks[0].voices.back().freeze && plugin::decodeState(follower.save()).decks == decks;
        }));
        const plugin::PluginState state = plugin::decodeState(follower.save());
        QCOMPARE(state.decks[0].voices.size(), 2U);
        QVERIFY(state.decks[0].voices[1].freeze && !state.decks[1].voices[0].freeze);
        QCOMPARE(plugin::decodeState(stranger.save()).decks[0].voices.size(), 1U);
    }

    void aMissingEditorLeavesTheSoundAlone() {
        QVERIFY(std::filesystem::remove(copy_ / "spectrail-editor"));
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        QVERIFY(host.openEditor() != 0);
        const StereoBuffer output = bounce(host, burst_, {480}, [&](int) { host.idleEditor(); });
        VERIFY_BELOW(errorDb(output.view(), rendered({}, burst_).view()), -80);
        QVERIFY(editorIsGone());
    }
};

SPECTRAIL_TEST(EditorProcessTest)

} // namespace spectrail::test

#include "EditorProcessTest.moc"
