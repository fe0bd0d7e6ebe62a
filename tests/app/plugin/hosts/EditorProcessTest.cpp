#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>
#include <QScopedPointer>
#include <QSize>

#include <array>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include <unistd.h>
#include <xcb/xcb.h>

namespace spectrail::test {

/// The real editor, from a copy of the bundle, on an X server of its own.
class EditorProcessTest : public QObject {
    Q_OBJECT

    const StereoBuffer burst_ = noiseBurst(framesIn(0.3), framesIn(1));
    Scratch copy_;
    std::optional<Child> server_;
    xcb_connection_t* display_ = nullptr;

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

    QSize sizeOfEditorIn(std::uint32_t frame) const {
        const QScopedPointer<xcb_query_tree_reply_t, QScopedPointerPodDeleter> tree(
            xcb_query_tree_reply(display_, xcb_query_tree(display_, frame), nullptr));
        if (!tree || tree->children_len == 0)
            return {};
        const QScopedPointer<xcb_get_geometry_reply_t, QScopedPointerPodDeleter> geometry(xcb_get_geometry_reply(
            display_, xcb_get_geometry(display_, *xcb_query_tree_children(tree.get())), nullptr));
        return geometry ? QSize(geometry->width, geometry->height) : QSize();
    }

    bool editorReaches(Lv2Host& host, std::uint32_t frame, QSize size) const {
        return eventually([&] {
            host.idleEditor();
            return sizeOfEditorIn(frame) == size;
        });
    }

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
            return editorProcess() == 0;
        }));

        host.closeEditor();
        host.openEditor();
        host.idleEditor();
        QVERIFY(editorProcess() > 0);
        host.closeEditor();
        QCOMPARE(editorProcess(), 0);
    }

    void aMissingEditorLeavesTheSoundAlone() {
        QVERIFY(std::filesystem::remove(copy_ / "spectrail-editor"));
        Lv2Host host(rate, (copy_ / "Spectrail.so").c_str());
        QVERIFY(host.openEditor() != 0);
        const StereoBuffer output = bounce(host, burst_, {480}, [&](int) { host.idleEditor(); });
        VERIFY_BELOW(errorDb(output.view(), rendered({}, burst_).view()), -80);
        QCOMPARE(editorProcess(), 0);
    }
};

SPECTRAIL_TEST(EditorProcessTest)

} // namespace spectrail::test

#include "EditorProcessTest.moc"
