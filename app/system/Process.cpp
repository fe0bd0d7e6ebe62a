#include "app/system/Process.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace spectrail {

std::optional<Path> findProgram(const std::string& name) {
    std::error_code ignored;
    for (const Path& folder : foldersInVariable("PATH", "/bin:/usr/bin"))
        if (Path file = folder / name;
            !folder.empty() && std::filesystem::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0)
            return file;
    return std::nullopt;
}

std::string pathForChildProcess(const File& file) {
    return "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(file.descriptor());
}

ProgramResult runProgram(std::vector<std::string> arguments, const std::function<bool()>& cancelled) {
    const std::optional<Path> program = findProgram(arguments[0]);
    if (!program)
        throw fileError("start", arguments[0], ENOENT);
    // A process inherits an ignored SIGCHLD from its parent, and the kernel then discards the exit status of a child.
    if (struct sigaction present{}; sigaction(SIGCHLD, nullptr, &present) == 0 && present.sa_handler == SIG_IGN)
        std::signal(SIGCHLD, SIG_DFL);

    const File errors = File::nameless(scratchFolder());
    std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(), [](std::string& text) { return text.data(); });

    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, errors.descriptor(), STDERR_FILENO);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO})
        posix_spawn_file_actions_addopen(&streams, stream, "/dev/null", O_RDWR, 0);
    pid_t child = 0;
    const int problem = posix_spawn(&child, program->c_str(), &streams, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&streams);
    if (problem != 0)
        throw fileError("start", arguments[0], problem);

    int status = -1; // a wait that fails does not count as success
    for (; waitpid(child, &status, WNOHANG) == 0; std::this_thread::sleep_for(std::chrono::milliseconds(10)))
        if (cancelled && cancelled())
            kill(child, SIGKILL);
    return {status == 0, errors.bytesAt(0, errors.size())};
}

} // namespace spectrail
