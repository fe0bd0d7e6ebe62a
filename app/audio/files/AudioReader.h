#pragma once

#include "app/audio/files/HeaderRepair.h"
#include "app/audio/files/Pipes.h"
#include "engine/base/Buffers.h"

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace spectrail {

/// Streams any audio file as stereo, telling the format from the contents. One thread at a time.
class AudioReader {
public:
    /// Throws an Error that names the file, what it is and the remedy. A format that needs ffmpeg is decoded here,
    /// which takes a while; `cancelled` is asked meanwhile.
    explicit AudioReader(const Path& path, const std::function<bool()>& cancelled = {});

    /// It cannot seek. The pipe must outlive it.
    explicit AudioReader(InputPipe& pipe);

    const Path& path() const { return path_; }
    int sampleRate() const { return sound_->info().samplerate; }

    /// What the header claims, or 0 if it does not say. Good for a progress bar only: headers can be wrong.
    Position claimedFrames() const;

    /// Returns how many frames it filled: fewer than asked only at the end.
    int read(StereoView out);

    void seek(Position frame);

    /// What the user should know: a mix-down, a repair, an early end. The last may show only at the end.
    const std::vector<std::string>& notices() const { return notices_; }

private:
    void open();
    void prepare();
    bool yieldsSound();
    Position seekNear(Position frame);
    bool isMpeg() const;
    bool stopsShort();
    void turnToFfmpeg(const std::function<bool()>& cancelled);
    void noteEarlyEnd();
    void spread(StereoView out) const;

    Path path_;
    std::string name_; ///< for messages
    InputPipe* pipe_ = nullptr;
    std::optional<File> file_;
    std::optional<HeaderRepair> repair_;
    std::optional<SoundFile> sound_;
    std::vector<std::array<float, 2>> gains_;
    std::vector<float> interleaved_;
    Position position_ = 0;
    bool endNoted_ = false;
    std::vector<std::string> notices_;
};

} // namespace spectrail
