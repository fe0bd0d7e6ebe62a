#pragma once

// Running another program.

#include "app/system/Files.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

/// The executable file of that name in the first folder of PATH that has one. An empty entry, which a shell
/// would read as the working directory, is skipped.
std::optional<Path> findProgram(const std::string& name);

/// A path under which a child process can open `file`, even if the file has no name.
std::string pathForChildProcess(const File& file);

struct ProgramResult {
    bool succeeded = false; ///< whether it exited with status 0
    std::string errorOutput;
};

/// Runs the program `arguments[0]` from PATH, without a shell or standard input, and waits for it to end. Its standard
/// output is discarded. It is killed once `cancelled` returns true. Throws Error if it cannot be started.
/// If this process ignores SIGCHLD, that ends, since the exit status would be lost. So the plug-in must not call this.
ProgramResult runProgram(std::vector<std::string> arguments, const std::function<bool()>& cancelled);

} // namespace spectrail
