#include "app/audio/files/AudioReader.h"

#include "app/audio/files/Downmix.h"
#include "app/audio/files/Ffmpeg.h"
#include "app/audio/files/Sniffing.h"

#include <QRegularExpression>

namespace spectrail {
namespace {

constexpr int framesPerRead = 4096;

/// libsndfile shortens a cut-off file without an error, and says so only in its log.
bool logShowsTruncation(const std::string& log) {
    static const QRegularExpression shortChunk(R"((?:data|SSND|riff|Riff size)\s*: (\d+) \(should be (\d+)\))");
    const QString text = QString::fromStdString(log);
    const QRegularExpressionMatch match = shortChunk.match(text);
    const qint64 claimed = match.captured(1).toLongLong();
    return (claimed > match.captured(2).toLongLong() + 8 && !isStreamedLength(claimed)) ||
           text.contains("lacks an end-of-stream") || text.contains("without an End-Of-Stream") ||
           text.contains("Junk after the last page");
}

} // namespace

AudioReader::AudioReader(const Path& path, const std::function<bool()>& cancelled)
    : path_(path), file_(File::openToRead(path)), repair_(repairedHeader(*file_)) {
    open();
    if (!sound_->isOpen()) {
        const std::string format = foreignFormatName(*file_);
        if (format.empty() && looksLikeText(*file_))
            throw Error(inQuotes(path) + " is a text file, and not audio.");
        if (!hasFfmpeg())
            throw Error(inQuotes(path) + " is " +
                        (format.empty() ? "in no audio format that Spectrail knows" : format) +
                        ". Install ffmpeg so that Spectrail can decode it, or convert it to WAV or FLAC.");
        turnToFfmpeg(cancelled);
    } else if (stopsShort()) {
        if (hasFfmpeg())
            turnToFfmpeg(cancelled);
        else
            notices_.push_back(inQuotes(path) + " goes on past the part that Spectrail can read by itself. Install "
                                                "ffmpeg to get all of it, or convert it to WAV or FLAC.");
    }

    const int channels = sound_->info().channels;
    gains_ = stereoGains(*sound_);
    interleaved_.resize(static_cast<std::size_t>(framesPerRead) * channels);
    if (sf_readf_float(sound_->handle(), interleaved_.data(), 1) != 1)
        throw Error(inQuotes(path) + " holds no sound: it ends after its header.");
    open();

    if (repair_ && repair_->fault == HeaderRepair::Fault::Unclosed)
        notices_.push_back(inQuotes(path) + " was never closed by its recorder. All the sound in it was recovered.");
    if (channels > 2)
        notices_.push_back(inQuotes(path) + " has " + std::to_string(channels) + " channels, mixed down to stereo.");
    if (logShowsTruncation(sound_->log()) || (repair_ && repair_->fault == HeaderRepair::Fault::Truncated))
        noteEarlyEnd();
}

void AudioReader::open() {
    sound_.emplace(*file_, SFM_READ, SF_INFO{}, repair_ ? repair_->header : SoundFile::Header{});
    position_ = 0;
}

bool AudioReader::isMpeg() const {
    const int codec = sound_->info().format & SF_FORMAT_SUBMASK;
    return codec >= SF_FORMAT_MPEG_LAYER_I && codec <= SF_FORMAT_MPEG_LAYER_III;
}

/// libsndfile reads only the first stream of an Ogg file. In an MP3 it stops at a length that is a guess where the
/// bit rate varies, and that of the first part where files were joined.
bool AudioReader::stopsShort() {
    if ((sound_->info().format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG)
        return isChainedOgg(*file_);
    constexpr int trailerBytes = 2048; // a last frame and a plain tag
    std::array<float, 2> lastFrame{};
    const bool reachedEnd =
        sf_seek(sound_->handle(), -1, SEEK_END) >= 0 && sf_readf_float(sound_->handle(), lastFrame.data(), 1) == 1;
    const bool bytesAreLeft = reachedEnd && sound_->bytesAhead() > trailerBytes;
    open();
    return bytesAreLeft;
}

void AudioReader::turnToFfmpeg(const std::function<bool()>& cancelled) {
    Decoded decoded = decodeWithFfmpeg(path_, cancelled);
    sound_.reset();
    repair_.reset();
    file_.emplace(std::move(decoded.file));
    if (decoded.damaged)
        notices_.push_back(inQuotes(path_) + " is truncated or damaged. What ffmpeg could decode is used.");
    open();
    if (!sound_->isOpen())
        throw Error("Cannot read " + inQuotes(path_) + ": " + sound_->refusal());
}

Position AudioReader::claimedFrames() const {
    return sound_->info().frames == SF_COUNT_MAX ? 0 : sound_->info().frames;
}

int AudioReader::read(StereoView out) {
    int done = 0;
    while (done < out.frames) {
        const auto count = static_cast<int>(
            sf_readf_float(sound_->handle(), interleaved_.data(), std::min(framesPerRead, out.frames - done)));
        if (count <= 0) {
            const bool estimated = isMpeg();
            // An MP3's length may be only an estimate, so it has to fall well short.
            if (position_ < claimedFrames() - (estimated ? claimedFrames() / 10 + sampleRate() / 4 : 0) ||
                (!estimated && logShowsTruncation(sound_->log())))
                noteEarlyEnd();
            break;
        }
        spread(out.slice(done, count));
        done += count;
        position_ += count;
    }
    return done;
}

void AudioReader::spread(StereoView out) const {
    const std::size_t channels = gains_.size();
    const float* frame = interleaved_.data();
    if (channels <= 2) { // copied, so that a NaN in one channel stays there
        for (int i = 0; i < out.frames; ++i, frame += channels) {
            out.left[i] = frame[0];
            out.right[i] = frame[channels - 1];
        }
        return;
    }
    clear(out);
    for (int i = 0; i < out.frames; ++i, frame += channels)
        for (std::size_t channel = 0; channel < channels; ++channel) {
            out.left[i] += gains_[channel][0] * frame[channel];
            out.right[i] += gains_[channel][1] * frame[channel];
        }
}

void AudioReader::seek(Position frame) {
    if (frame > 0 && sf_seek(sound_->handle(), frame, SEEK_SET) == frame) {
        position_ = frame;
        return;
    }
    // Streamed and damaged files may refuse to seek, but can always be read again from the start.
    open();
    while (position_ < frame) {
        const sf_count_t count =
            sf_readf_float(sound_->handle(), interleaved_.data(), std::min<Position>(framesPerRead, frame - position_));
        if (count <= 0)
            break;
        position_ += count;
    }
}

void AudioReader::noteEarlyEnd() {
    if (!endNoted_)
        notices_.push_back(inQuotes(path_) + " is truncated: it ends before its header says. What is there is used.");
    endNoted_ = true;
}

} // namespace spectrail
