#pragma once

#include "engine/base/Error.h"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

using Path = std::filesystem::path;

/// The path in double quotes, for a message.
std::string inQuotes(const Path& path);

/// "Cannot <verb> "<path>": <the system's words for errorNumber>."
Error fileError(std::string_view verb, const Path& path, int errorNumber);

/// Turns any text into one harmless part of a file name: no separators, no leading dot, and not too long.
std::string safeFileStem(std::string_view text);

/// `folder/stem.extension`, or with " 2", " 3" and so on after the stem if that exists.
Path unusedPath(const Path& folder, const std::string& stem, std::string_view extension);

/// These follow links, and return false if the path cannot be examined.
bool pathExists(const Path& path);
bool isFolder(const Path& path);

/// The folder's entries whose names begin with `prefix`, sorted. A folder that cannot be read has none.
std::vector<Path> entriesOf(const Path& folder, std::string_view prefix = "");

/// Whether both name one existing file, through links or not.
bool sameFile(const Path& a, const Path& b);

/// Throws Error if the folder is not there afterwards.
void makeFolder(const Path& folder);

/// Owns an open file.
class File {
public:
    /// Opens a regular file. Throws an Error that says what it is instead: missing, a folder, empty.
    static File openToRead(const Path& path);

    /// Makes a new file for reading and writing. Throws Error if it exists.
    static File create(const Path& path);

    /// Makes a file in `folder` that has no name, and so vanishes when it is closed. Throws Error.
    static File nameless(const Path& folder);

    /// Opens a pipe to read, and does not wait for a writer. Throws Error.
    static File openPipe(const Path& path);
    static File standardInput();

    File(File&& other) noexcept;
    ~File();

    int descriptor() const { return descriptor_; }
    std::int64_t size() const;

    /// Whether `path` still leads to it. Once it is deleted or moved it does not, but it can still be read.
    bool isAt(const Path& path) const;

    /// Returns fewer bytes only at the end of the file or on an error.
    std::int64_t readAt(std::int64_t offset, void* data, std::int64_t bytes) const;
    std::string bytesAt(std::int64_t offset, std::int64_t count) const;

    /// Writes all or, as far as the file's length goes, nothing. Returns 0 or an errno value.
    int writeAt(std::int64_t offset, const void* data, std::int64_t bytes) const;

    /// Sets the file's length. Returns 0 or an errno value.
    int resize(std::int64_t bytes) const;

    /// Waits until all that was written is on the disk. Returns 0 or an errno value.
    int flush() const;

private:
    explicit File(int descriptor) : descriptor_(descriptor) {}

    int descriptor_;
};

/// A file that appears under its name only when it is whole. Until commit it has a hidden name beside that, and it
/// is removed if commit never comes. If the program is killed, removeAbandonedFiles can distinguish it from one in use.
class PendingFile {
public:
    /// Throws Error if `target` exists and may not be overwritten.
    PendingFile(const Path& target, bool overwrite);
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;
    ~PendingFile();

    const File& file() const { return file_; }
    void commit();

    /// As commit. But if its folder has been renamed or moved, it gets a name there that is free, and returns that.
    std::optional<Path> commitWhereverItIs();

private:
    void findHidden();
    void moveToTarget() const;

    Path target_;
    bool overwrite_;
    Path hidden_;
    File file_;
};

/// Removes the hidden files that PendingFiles of a killed program have left in `folder`. Returns how many.
int removeAbandonedFiles(const Path& folder);

/// Replaces or creates `path` in one step, flushed to the disk.
/// `beforeCommit` runs once the bytes are safe, and just before the file gets its name. If it throws, nothing is
/// written.
void writeAtomically(const Path& path, std::string_view bytes, bool overwrite,
                     const std::function<void()>& beforeCommit = {});

/// Text that changes whenever the file is written or replaced, and that is known without reading the file. It is empty
/// if there is no such file.
std::string fileStamp(const Path& path);

} // namespace spectrail
