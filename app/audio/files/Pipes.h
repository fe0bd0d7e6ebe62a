#pragma once

// WAV through pipes. A wait for the other program ends when a stop is requested (see Machine.h).

#include "app/audio/files/SoundFile.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

/// Whether the path is "-", which stands for standard input or output.
inline bool isPipe(const Path& path) {
    return path.native() == "-";
}

/// Whether it leads to a pipe, as what "mkfifo" and a shell's "<(...)" make does.
bool isNamedPipe(const Path& path);

/// The path in quotes, or what "-" stands for.
std::string inputName(const Path& path);

/// The program that read standard output wants no more. That is no failure.
class PipeClosed : public Error {
public:
    PipeClosed() : Error("Standard output was closed.") {}
};

/// A WAV stream on standard input or in a named pipe, of known or unknown length.
class InputPipe {
public:
    /// Reads up to the sound. Throws an Error if it is not WAV.
    explicit InputPipe(const Path& path = "-");

    const Path& path() const { return path_; }

    /// A WAV file of the chunks that came before the sound.
    const File& head() const { return head_; }

    /// The stream as libsndfile can read it: the start again and again, and the rest once. This must outlive it.
    SoundFile::Storage storage();

    bool knowsLength() const { return declaredBytes_.has_value(); }

    /// Reads what follows the sound, so that its writer is not cut off. Returns what the user should know.
    std::vector<std::string> finish();

private:
    std::string skipPadding();
    std::string readBytes(std::int64_t bytes);
    void skip(std::int64_t bytes);
    std::int64_t readSound(std::int64_t offset, char* data, std::int64_t bytes);

    Path path_;
    std::string name_; ///< for messages
    File stream_;
    File head_;
    std::string format_;
    std::optional<std::int64_t> declaredBytes_;
    std::string firstSound_;
    std::int64_t soundRead_ = 0;
    int readError_ = 0;
    bool skippedMetadata_ = false;
};

} // namespace spectrail
