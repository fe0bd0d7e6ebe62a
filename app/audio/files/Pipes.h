#pragma once

// WAV on standard input and output. A wait for the other program ends when a stop is requested (see Machine.h).

#include "app/audio/files/SoundFile.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

/// Whether the path is "-", which stands for standard input or output.
bool isPipe(const Path& path);

/// The path in quotes, or what "-" stands for.
std::string inputName(const Path& path);

/// The program that read standard output wants no more. That is no failure.
class PipeClosed : public Error {
public:
    PipeClosed() : Error("Standard output was closed.") {}
};

/// Returns 0 or an errno value.
int writeToStandardOutput(const void* data, std::int64_t bytes);

/// A WAV stream on standard input, of known or unknown length.
class InputPipe {
public:
    /// Reads up to the sound. Throws an Error if it is not WAV.
    InputPipe();

    /// A WAV file of the chunks that came before the sound.
    const File& head() const { return head_; }

    /// The stream as libsndfile can read it: the start again and again, and the rest once. This must outlive it.
    SoundFile::Storage storage();

    bool knowsLength() const { return declaredBytes_.has_value(); }

    /// Reads what follows the sound, so that its writer is not cut off. Returns what the user should know.
    std::vector<std::string> finish();

private:
    std::string take(std::int64_t bytes);
    void skip(std::int64_t bytes);
    std::int64_t readSound(std::int64_t offset, char* data, std::int64_t bytes);

    File head_;
    std::string format_;
    std::optional<std::int64_t> declaredBytes_;
    std::string firstSound_;
    std::int64_t soundRead_ = 0;
    int readError_ = 0;
    bool skippedMetadata_ = false;
};

} // namespace spectrail
