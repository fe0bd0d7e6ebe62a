#pragma once

#include "app/audio/channels/ChannelChoice.h"
#include "app/audio/files/HeaderRepair.h"
#include "app/audio/files/Pipes.h"
#include "engine/base/Buffers.h"

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

struct Decoded;

/// Streams any audio file, mixed down to stereo, whose format it detects from the contents. One thread at a time may
/// use a reader.
class AudioReader {
public:
    /// Throws an Error that names the file, what it is and the remedy. A format that needs ffmpeg is decoded here,
    /// which takes a while; `cancelled` is asked meanwhile. The reader stores that function, since a later read that
    /// meets damage may run ffmpeg too.
    explicit AudioReader(const Path& path, const std::function<bool()>& cancelled = {});

    /// It cannot seek. The pipe must outlive it.
    explicit AudioReader(InputPipe& pipe);

    const Path& path() const { return path_; }
    int sampleRate() const { return sound_->info().samplerate; }
    bool isOpus() const { return (sound_->info().format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS; }
    bool isFlac() const { return (sound_->info().format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC; }

    /// What the header claims, or 0 if it does not say. Good for a progress bar only: headers can be wrong.
    Position claimedFrames() const;

    /// The layout of the channels that were chosen.
    const Layout& layout() const { return chosen_.layout; }
    /// One for each channel of the file, empty where it has no name.
    std::vector<std::string> trackNames() const;
    /// Selects tracks or overrides the layout. It removes the notice of a mix-down, which the caller must then give.
    /// Throws Error if the choice does not fit the file.
    void choose(const ChannelChoice& choice);

    /// Returns how many frames it filled: fewer than asked only at the end.
    int read(StereoView out) { return readPairs({&out, 1}); }
    /// The mix-down, and then as many pairs of the layout's channels as there are further views.
    int readPairs(std::span<const StereoView> out);

    void seek(Position frame);

    /// Warnings for the user about a mix-down, a repair or an early end. The last may appear only after the last read.
    const std::vector<std::string>& notices() const { return notices_; }

private:
    void open();
    void prepare();
    bool yieldsSound();
    Position seekNear(Position frame);
    bool isMpeg() const;
    bool stopsShort();
    void adopt(Decoded decoded);
    bool fallsShort() const;
    bool goesOnPastDamage();
    void noteEarlyEnd();
    bool endsEarly() const;
    void mixDown(StereoView out) const;
    void copyChannel(int channel, float* out, int frames) const;
    const File& original() const;

    Path path_;
    std::string name_; ///< for messages
    InputPipe* pipe_ = nullptr;
    std::optional<File> file_;
    std::optional<File> decoded_; ///< by ffmpeg
    std::optional<HeaderRepair> repair_;
    std::function<bool()> cancelled_;
    std::optional<SoundFile> sound_;
    Layout found_;
    ChosenChannels chosen_;
    std::vector<std::array<float, 2>> gains_;
    std::vector<float> interleaved_;
    Position position_ = 0;
    bool endNoted_ = false;
    std::vector<std::string> notices_;
    std::string layoutDoubt_; ///< among the notices, until the user has chosen
};

/// "<input> has 6 channels, mixed down to stereo."
std::string mixDownNotice(const std::string& input, const Layout& layout);

} // namespace spectrail
