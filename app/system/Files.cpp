#include "app/system/Files.h"

#include "app/system/Audience.h"
#include "app/system/Bytes.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace spectrail {
namespace {

namespace fs = std::filesystem;

struct stat statusOf(int descriptor) {
    struct stat status {};
    fstat(descriptor, &status);
    return status;
}

Error existsError(const Path& path) {
    return Error{inQuotes(path) + " exists already. Choose another name" + byAudience(", or pass --overwrite.", ".")};
}

constexpr const char* pendingPrefix = ".spectrail-";
constexpr const char* pendingSuffix = ".partial";

/// The lock ends with the process. Until it is taken, another process may find the file abandoned.
File createLocked(const Path& path) {
    for (;;) {
        File file = File::create(path);
        flock(file.descriptor(), LOCK_EX);
        if (pathExists(path))
            return file;
    }
}

/// Where a write to `target` lands, after checking that it may.
Path writableTarget(const Path& target, bool overwrite) {
    const Path folder = target.has_parent_path() ? target.parent_path() : Path(".");
    if (!isFolder(folder))
        throw Error("Cannot write " + inQuotes(target) + ": there is no folder " + inQuotes(folder) + ".");
    if (access(folder.c_str(), W_OK) != 0)
        throw fileError("write", target, errno);
    if (!pathExists(target))
        return target;
    if (std::error_code ignored; !fs::is_regular_file(target, ignored))
        throw Error("Cannot write " + inQuotes(target) + ": it is a folder or a device, and not a file.");
    if (!overwrite)
        throw existsError(target);
    return fs::canonical(target);
}

} // namespace

std::string inQuotes(const Path& path) {
    return "\"" + path.string() + "\"";
}

Error fileError(std::string_view verb, const Path& path, int errorNumber) {
    return Error{"Cannot " + std::string(verb) + " " + inQuotes(path) + ": " +
                 std::generic_category().message(errorNumber) + "."};
}

std::string safeFileStem(std::string_view text) {
    constexpr std::size_t mostBytes = 120;
    std::string stem(shortened(text, mostBytes));
    constexpr std::string_view reserved = "/\\:*?\"<>|"; // on the file systems that takes are carried on, too
    std::ranges::replace_if(
        stem, [&](char c) { return static_cast<unsigned char>(c) < ' ' || reserved.find(c) != std::string::npos; },
        '_');
    stem.erase(0, stem.find_first_not_of(". -"));
    return stem.empty() ? "untitled" : stem;
}

Path unusedPath(const Path& folder, const std::string& stem, std::string_view extension) {
    for (int number = 1;; ++number) {
        Path path = folder / (stem + (number > 1 ? " " + std::to_string(number) : "") + std::string(extension));
        std::error_code ignored;
        if (!fs::exists(fs::symlink_status(path, ignored)))
            return path;
    }
}

bool pathExists(const Path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

bool isFolder(const Path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

std::vector<Path> entriesOf(const Path& folder, std::string_view prefix) {
    std::vector<Path> entries;
    std::error_code problem;
    for (fs::directory_iterator item(folder, problem), end; !problem && item != end; item.increment(problem))
        if (item->path().filename().string().starts_with(prefix))
            entries.push_back(item->path());
    std::ranges::sort(entries);
    return entries;
}

bool sameFile(const Path& a, const Path& b) {
    std::error_code ignored;
    return fs::equivalent(a, b, ignored);
}

void makeFolder(const Path& folder) {
    std::error_code problem;
    fs::create_directories(folder, problem);
    if (problem)
        throw fileError("make the folder", folder, problem.value());
}

File File::openToRead(const Path& path) {
    File file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)); // a pipe must not block the refusal below
    if (file.descriptor_ < 0)
        throw fileError("open", path, errno);
    const struct stat status = statusOf(file.descriptor_);
    if (S_ISDIR(status.st_mode))
        throw Error(inQuotes(path) + " is a folder. Choose a file in it.");
    if (!S_ISREG(status.st_mode))
        throw Error(inQuotes(path) + " is a pipe or a device. Save its contents to a file first.");
    if (status.st_size == 0)
        throw Error(inQuotes(path) + " is empty.");
    return file;
}

File File::create(const Path& path) {
    File file(open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (file.descriptor_ < 0)
        throw errno == EEXIST ? existsError(path) : fileError("write", path, errno);
    return file;
}

File File::nameless(const Path& folder) {
    std::string name = folder / ".spectrail-XXXXXX";
    File file(mkostemp(name.data(), O_CLOEXEC));
    if (file.descriptor_ < 0)
        throw fileError("make a temporary file in", folder, errno);
    unlink(name.c_str());
    return file;
}

File File::openPipe(const Path& path) {
    File file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (file.descriptor_ < 0)
        throw fileError("open", path, errno);
    return file;
}

File File::standardInput() {
    return File(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
}

File::File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

File::~File() {
    if (descriptor_ >= 0)
        close(descriptor_);
}

std::int64_t File::size() const {
    return statusOf(descriptor_).st_size;
}

bool File::isAt(const Path& path) const {
    const struct stat own = statusOf(descriptor_);
    struct stat named {};
    return stat(path.c_str(), &named) == 0 && named.st_dev == own.st_dev && named.st_ino == own.st_ino;
}

std::int64_t File::readAt(std::int64_t offset, void* data, std::int64_t bytes) const {
    std::int64_t done = 0;
    while (done < bytes) {
        const ssize_t count = pread(descriptor_, static_cast<char*>(data) + done, bytes - done, offset + done);
        if (count == 0 || (count < 0 && errno != EINTR))
            break;
        done += std::max<ssize_t>(count, 0);
    }
    return done;
}

std::string File::bytesAt(std::int64_t offset, std::int64_t count) const {
    std::string bytes(count, '\0');
    bytes.resize(readAt(offset, bytes.data(), count));
    return bytes;
}

int File::writeAt(std::int64_t offset, const void* data, std::int64_t bytes) const {
    for (std::int64_t done = 0; done < bytes;) {
        const ssize_t count = pwrite(descriptor_, static_cast<const char*>(data) + done, bytes - done, offset + done);
        if (count < 0 && errno != EINTR) {
            const int problem = errno;
            const bool grewByPart = done > 0 && size() == offset + done;
            return grewByPart && ftruncate(descriptor_, offset) != 0 ? errno : problem;
        }
        done += std::max<ssize_t>(count, 0);
    }
    return 0;
}

int File::resize(std::int64_t bytes) const {
    return ftruncate(descriptor_, bytes) == 0 ? 0 : errno;
}

int File::flush() const {
    return fsync(descriptor_) == 0 ? 0 : errno;
}

PendingFile::PendingFile(const Path& target, bool overwrite)
    : target_(writableTarget(target, overwrite)), overwrite_(overwrite),
      hidden_(Path(target_).replace_filename(pendingPrefix + std::to_string(std::random_device{}()) + pendingSuffix)),
      file_(createLocked(hidden_)) {}

PendingFile::~PendingFile() {
    findHidden();
    unlink(hidden_.c_str());
}

/// Its folder may have been renamed. The kernel knows where an open file is, so this needs no handle on the folder.
void PendingFile::findHidden() {
    if (file_.isAt(hidden_))
        return;
    std::error_code ignored;
    const Path found = fs::read_symlink("/proc/self/fd/" + std::to_string(file_.descriptor()), ignored);
    if (found.filename() == hidden_.filename())
        hidden_ = found;
}

std::optional<Path> PendingFile::commitWhereverItIs() {
    findHidden();
    const bool hasMoved = target_.has_parent_path() && !isFolder(target_.parent_path()) && file_.isAt(hidden_);
    if (hasMoved) { // overwriting was not allowed for the renamed folder, which may be meant as a backup
        target_ = unusedPath(hidden_.parent_path(), target_.stem().string(), target_.extension().string());
        overwrite_ = false;
    }
    commit();
    return hasMoved ? std::optional(target_) : std::nullopt;
}

void PendingFile::commit() {
    findHidden();
    moveToTarget();
    flock(file_.descriptor(), LOCK_UN); // on a network share, a lock keeps players out
}

void PendingFile::moveToTarget() const {
    if (!overwrite_) {
        if (renameat2(AT_FDCWD, hidden_.c_str(), AT_FDCWD, target_.c_str(), RENAME_NOREPLACE) == 0)
            return;
        if (errno == EEXIST || access(target_.c_str(), F_OK) == 0) // some file systems lack the flag
            throw existsError(target_);
    }
    if (std::rename(hidden_.c_str(), target_.c_str()) != 0)
        throw fileError("write", target_, errno);
}

int removeAbandonedFiles(const Path& folder) {
    int removed = 0;
    for (const Path& path : entriesOf(folder, pendingPrefix)) {
        if (!path.string().ends_with(pendingSuffix))
            continue;
        const int descriptor = open(path.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW);
        if (descriptor < 0)
            continue;
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 && unlink(path.c_str()) == 0)
            ++removed;
        close(descriptor);
    }
    return removed;
}

void writeAtomically(const Path& path, std::string_view bytes, bool overwrite,
                     const std::function<void()>& beforeCommit) {
    PendingFile pending(path, overwrite);
    if (const int problem = pending.file().writeAt(0, bytes.data(), std::ssize(bytes)); problem != 0)
        throw fileError("write", path, problem);
    if (const int problem = pending.file().flush(); problem != 0)
        throw fileError("write", path, problem);
    if (beforeCommit)
        beforeCommit();
    pending.commit();
}

std::string fileStamp(const Path& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0)
        return {};
    return std::to_string(status.st_ino) + " " + std::to_string(status.st_size) + " " +
           std::to_string(status.st_ctim.tv_sec) + " " + std::to_string(status.st_ctim.tv_nsec);
}

} // namespace spectrail
