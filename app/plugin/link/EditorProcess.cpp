#include "app/plugin/link/EditorProcess.h"

#include "app/plugin/link/Channel.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <exception>
#include <string>
#include <thread>
#include <vector>

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace spectrail::plugin {
namespace {

/// Returns the host's environment, without the variables that lead to the host's own libraries and Qt, or that would
/// scale the editor a second time.
std::vector<std::string> editorEnvironment(double scale) {
    constexpr std::array dropped{"LD_LIBRARY_PATH=",
                                 "LD_PRELOAD=",
                                 "QML",
                                 "QT_PLUGIN_PATH=",
                                 "QT_QPA_PLATFORM=",
                                 "QT_QPA_PLATFORM_PLUGIN_PATH=",
                                 "QT_SCALE_FACTOR=",
                                 "QT_SCREEN_SCALE_FACTORS=",
                                 "QT_ENABLE_HIGHDPI_SCALING=",
                                 "GTK_PATH=",
                                 "FONTCONFIG_"};
    std::vector<std::string> variables{"QT_QPA_PLATFORM=xcb", "QT_ENABLE_HIGHDPI_SCALING=0",
                                       "QT_SCALE_FACTOR=" + formatFixed(scale, 3)};
    for (char** entry = environ; *entry != nullptr; ++entry)
        if (std::ranges::none_of(dropped, [&](const char* name) { return std::string_view(*entry).starts_with(name); }))
            variables.emplace_back(*entry);
    return variables;
}

std::vector<char*> nullTerminated(std::vector<std::string>& texts) {
    std::vector<char*> pointers(texts.size() + 1);
    std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
    return pointers;
}

void reap(pid_t child) {
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
}

} // namespace

EditorProcess::EditorProcess(const Path& program, std::uint32_t frame, double scale) {
    std::vector<std::string> arguments{program.string(), std::to_string(frame)};
    std::vector<std::string> environment = editorEnvironment(scale);
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw fileError("start", program, errno);

    // It gets none of the host's files and devices, and neither its blocked signals nor its real-time priority.
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, ends[1], editorDescriptor);
    posix_spawn_file_actions_addclosefrom_np(&files, editorDescriptor + 1);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSCHEDULER);
    const int problem = posix_spawn(&id_, program.c_str(), &files, &attributes, nullTerminated(arguments).data(),
                                    nullTerminated(environment).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    close(ends[1]);
    if (problem != 0) {
        close(ends[0]);
        throw fileError("start", program, problem);
    }
    socket_ = ends[0];
}

EditorProcess::~EditorProcess() {
    // Only while it is still our child: some hosts reap every child, and the number may then be another's.
    if (waitpid(id_, nullptr, WNOHANG) != 0)
        return;
    kill(id_, SIGKILL); // it holds nothing that the plug-in lacks, and writes presets in one step
    // On a busy machine it takes seconds to end, for which the host's window must not wait. The thread may outlive
    // the plug-in, whose code is never unloaded.
    try {
        std::thread(reap, id_).detach();
    } catch (const std::exception&) {
        reap(id_);
    }
}

} // namespace spectrail::plugin
