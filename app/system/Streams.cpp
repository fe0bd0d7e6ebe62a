#include "app/system/Streams.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <cerrno>
#include <climits>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace spectrail {
namespace {

/// Waits until the descriptor is ready. Returns false if a stop was requested first.
bool awaitPipe(int descriptor, short events) {
    for (pollfd wanted{descriptor, events}; !stopRequested();)
        if (poll(&wanted, 1, 100) > 0)
            return true;
    return false;
}

} // namespace

bool isTerminal(const File& file) {
    return isatty(file.descriptor()) != 0;
}

bool standardOutputIsTerminal() {
    return isatty(STDOUT_FILENO) != 0;
}

bool standardErrorIsTerminal() {
    return isatty(STDERR_FILENO) != 0;
}

std::int64_t readPipe(const File& pipe, char* data, std::int64_t bytes, int& problem) {
    std::int64_t done = 0;
    while (done < bytes && problem == 0 && awaitPipe(pipe.descriptor(), POLLIN)) {
        const ssize_t count = read(pipe.descriptor(), data + done, bytes - done);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            problem = errno;
        done += std::max<ssize_t>(count, 0);
    }
    return done;
}

void makeStandardOutput(const Path& pipe) {
    const int descriptor = open(pipe.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor < 0 || dup2(descriptor, STDOUT_FILENO) < 0)
        throw fileError("write", pipe, errno);
    close(descriptor);
}

int writeToStandardOutput(const void* data, std::int64_t bytes) {
    for (std::int64_t done = 0; done < bytes;) {
        if (!awaitPipe(STDOUT_FILENO, POLLOUT))
            return EINTR;
        const ssize_t count = // a write of up to PIPE_BUF bytes does not block
            write(STDOUT_FILENO, static_cast<const char*>(data) + done, std::min<std::int64_t>(bytes - done, PIPE_BUF));
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            return errno;
        done += std::max<ssize_t>(count, 0);
    }
    return 0;
}

} // namespace spectrail
