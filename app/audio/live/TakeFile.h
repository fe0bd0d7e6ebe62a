#pragma once

#include "app/audio/files/AudioWriter.h"

#include <string>
#include <vector>

namespace spectrail {

/// The destination of a take, which is one recording. Each call may throw Error, and may block on the disk.
class TakeSink {
public:
    virtual ~TakeSink() = default;
    virtual void write(ConstStereoView block) = 0;
    /// Always called, also after a failed write.
    virtual void finish() = 0;
    virtual Path path() const = 0;
};

/// A take on disk, under its final name and readable from the first write on.
/// If it or its folder is deleted or moved away, the take ends, and its sound so far is copied to the first of
/// `rescueFolders` that works.
class TakeFile : public TakeSink {
public:
    /// Throws Error if `path` exists, unless it may `overwrite`. That happens only once there is sound to write.
    TakeFile(const Path& path, const AudioFormat& format, int sampleRate, std::vector<Path> rescueFolders,
             bool overwrite = false, const Metadata& metadata = {});

    void write(ConstStereoView block) override;
    void finish() override;
    Path path() const override { return path_; }

private:
    bool copyTo(const Path& folder);

    Path path_;
    std::vector<Path> rescueFolders_;
    PendingFile pending_;
    const File& file_;
    AudioWriter writer_;
    bool named_;
};

/// The usual `rescueFolders`: the default folder for takes, and then the temporary folder.
std::vector<Path> usualRefuges();

/// A free path such as "folder/Spectrail 2026-12-20 14.05.33 Glass Hall.wav". Makes the folder; throws Error.
Path datedTakePath(const Path& folder, const std::string& label, std::string_view extension);

} // namespace spectrail
