#include "app/audio/files/AudioReader.h"

#include "app/audio/channels/Routing.h"
#include "app/audio/files/Ffmpeg.h"
#include "app/audio/files/LayoutMarks.h"
#include "app/audio/files/Sniffing.h"
#include "app/system/Audience.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace spectrail {
namespace {

constexpr int framesPerRead = 4096;
constexpr int mpegFrameSamples = 1152;

} // namespace

AudioReader::AudioReader(const Path& path, const std::function<bool()>& cancelled)
    : path_(path), name_(inQuotes(path)), file_(File::openToRead(path)), repair_(repairedHeader(*file_)),
      cancelled_(cancelled) {
    open();
    if (std::optional<HeaderRepair> past = yieldsSound() ? std::nullopt : headerPastDamage(*file_)) {
        repair_ = std::move(past);
        open();
    }
    if (!sound_->isOpen()) {
        const std::string format = foreignFormatName(*file_);
        if (format.empty() && looksLikeText(*file_))
            throw Error(name_ + " is a text file, and not audio.");
        if (!hasFfmpeg())
            throw Error(name_ + " is " + (format.empty() ? "in no audio format that Spectrail knows" : format) +
                        ". Install ffmpeg so that Spectrail can decode it, or convert it to WAV or FLAC.");
        adopt(decodeWithFfmpeg(path_, cancelled));
    } else if (stopsShort()) {
        if (hasFfmpeg())
            adopt(decodeWithFfmpeg(path_, cancelled));
        else
            notices_.push_back(name_ + " goes on past the part that Spectrail can read by itself. Install "
                                       "ffmpeg to get all of it, or convert it to WAV or FLAC.");
    }
    prepare();
}

AudioReader::AudioReader(InputPipe& pipe) : path_(pipe.path()), name_(inputName(path_)), pipe_(&pipe) {
    open();
    const int codec = sound_->info().format & SF_FORMAT_SUBMASK;
    if (!sound_->isOpen() || codec > SF_FORMAT_ALAW) // the codecs that are read in blocks come after it
        throw Error(name_ + " is WAV with a rare codec, or is damaged. A pipe takes PCM and float.");
    prepare();
}

void AudioReader::prepare() {
    found_ = findLayout(original(), path_.filename().string(), *sound_);
    choose({});
    interleaved_.resize(found_.channels.size() * framesPerRead);
    if (!yieldsSound())
        throw Error(name_ + " holds no sound: it ends after its header.");

    if (repair_ && repair_->fault == HeaderRepair::Fault::Unclosed)
        notices_.push_back(name_ + " was never closed by its recorder. All the sound in it was recovered.");
    if (repair_ && repair_->fault == HeaderRepair::Fault::StrayBytes)
        notices_.push_back(name_ + " has bytes after its sound that belong to no known format. They were left out.");
    if (found_.count() > 2)
        notices_.push_back(mixDownNotice(name_, found_));
    if (const std::optional<Layout> other = overruledLayout(original(), path_.filename().string(), found_))
        layoutDoubt_ = notices_.emplace_back(name_ + " is marked as speakers, but its name or description says " +
                                             other->description() + ". If that is true, say so " +
                                             byAudience("with --input-layout.", "under Tracks in the source's menu."));
    if (endsEarly())
        noteEarlyEnd();
}

const File& AudioReader::original() const {
    return file_ ? *file_ : pipe_->head();
}

std::vector<std::string> AudioReader::trackNames() const {
    return readTrackNames(original(), found_.count());
}

void AudioReader::choose(const ChannelChoice& choice) {
    chosen_ = chooseChannels(choice, found_, choice.tracks.empty() ? std::vector<std::string>() : trackNames(), name_);
    gains_ = stereoGains(chosen_.layout);
    std::erase(notices_, mixDownNotice(name_, found_));
    if (choice != ChannelChoice())
        std::erase(notices_, layoutDoubt_);
}

bool AudioReader::endsEarly() const {
    if ((sound_->info().format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG)
        return isTruncatedOgg(original());
    return repair_ && repair_->fault == HeaderRepair::Fault::Truncated;
}

/// Tries one frame, and leaves the file at its start.
bool AudioReader::yieldsSound() {
    if (!sound_->isOpen())
        return false;
    std::vector<float> frame(sound_->info().channels);
    const bool yields = sf_readf_float(sound_->handle(), frame.data(), 1) == 1;
    open();
    return yields;
}

void AudioReader::open() {
    if (pipe_ != nullptr)
        sound_.emplace(pipe_->storage(), SFM_READ, SF_INFO{});
    else
        sound_.emplace(decoded_ ? *decoded_ : *file_, repair_ ? repair_->header : SoundFile::Header{});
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
    const std::int64_t readEnd = repair_ && repair_->header.fileEnd > 0 ? repair_->header.fileEnd : file_->size();
    std::array<float, 2> lastFrame{};
    const bool reachedEnd =
        sf_seek(sound_->handle(), -1, SEEK_END) >= 0 && sf_readf_float(sound_->handle(), lastFrame.data(), 1) == 1;
    const bool framesAreLeft = reachedEnd && findMpegFrames(*file_, readEnd - sound_->bytesAhead());
    open();
    return framesAreLeft;
}

void AudioReader::adopt(Decoded decoded) {
    sound_.reset();
    repair_.reset();
    decoded_.emplace(std::move(decoded.file));
    if (decoded.damaged)
        notices_.push_back(name_ + " is truncated or damaged. What ffmpeg could decode is used.");
    open();
    if (!sound_->isOpen())
        throw Error("Cannot read " + name_ + ": " + sound_->refusal());
}

/// Once libsndfile gives no more. An MP3's length may be only an estimate, and then it has to fall well short.
bool AudioReader::fallsShort() const {
    const Position missing = claimedFrames() - position_;
    if (!isMpeg())
        return missing > 0 || endsEarly();
    return missing > claimedFrames() / 10 + sampleRate() / 4 ||
           (missing > mpegFrameSamples && statesMpegLength(original()));
}

/// libsndfile gives up at a damaged frame of a FLAC or MP3 file, where ffmpeg goes on to the next whole one.
bool AudioReader::goesOnPastDamage() {
    if (endNoted_ || decoded_ || !file_ || !(isFlac() || isMpeg()) || !hasFfmpeg())
        return false;
    std::optional<Decoded> decoded;
    try {
        decoded.emplace(decodeWithFfmpeg(path_, cancelled_));
    } catch (const Error&) {
        return false;
    }
    const Position reached = position_;
    const SF_INFO whole = SoundFile(decoded->file).info();
    if (whole.channels != found_.count() || whole.samplerate != sampleRate() ||
        whole.frames <= reached + Position{2} * mpegFrameSamples)
        return false;
    decoded->damaged = true;
    adopt(std::move(*decoded));
    seek(reached);
    return true;
}

Position AudioReader::claimedFrames() const {
    return sound_->info().frames == SF_COUNT_MAX || (pipe_ != nullptr && !pipe_->knowsLength()) ? 0
                                                                                                : sound_->info().frames;
}

int AudioReader::readPairs(std::span<const StereoView> out) {
    const int frames = out.front().frames;
    int done = 0;
    while (done < frames) {
        const auto count = static_cast<int>(
            sf_readf_float(sound_->handle(), interleaved_.data(), std::min(framesPerRead, frames - done)));
        if (count <= 0) {
            if (!fallsShort())
                break;
            if (goesOnPastDamage())
                continue;
            noteEarlyEnd();
            break;
        }
        mixDown(out.front().slice(done, count));
        for (int channel = 0; channel < std::min(layout().count(), 2 * static_cast<int>(out.size() - 1)); ++channel)
            copyChannel(channel, out[1 + channel / 2].channel(channel % 2) + done, count);
        done += count;
        position_ += count;
    }
    return done;
}

void AudioReader::mixDown(StereoView out) const {
    if (layout().count() <= 2) { // copied, so that a NaN in one channel stays there
        copyChannel(0, out.left, out.frames);
        copyChannel(layout().count() - 1, out.right, out.frames);
        return;
    }
    clear(out);
    const float* frame = interleaved_.data();
    for (int i = 0; i < out.frames; ++i, frame += gains_.size())
        for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
            out.left[i] += gains_[channel][0] * frame[channel];
            out.right[i] += gains_[channel][1] * frame[channel];
        }
}

void AudioReader::copyChannel(int channel, float* out, int frames) const {
    const float* from = interleaved_.data() + chosen_.sources[channel];
    for (std::ptrdiff_t i = 0, step = found_.count(); i < frames; ++i)
        out[i] = from[i * step];
}

/// Goes to `frame` or to one before it, and returns which.
Position AudioReader::seekNear(Position frame) {
    // libsndfile counts back from the end of a page, which in Vorbis's last one is cut short.
    constexpr Position longestVorbisBlock = 8192;
    if ((sound_->info().format & SF_FORMAT_SUBMASK) == SF_FORMAT_VORBIS && file_) {
        frame = std::min(frame, claimedFrames() - lastOggPageFrames(*file_) - longestVorbisBlock);
        open(); // once it has met that page, it treats the stream as ended wherever it seeks
    }
    if (frame > 0 && sf_seek(sound_->handle(), frame, SEEK_SET) == frame)
        return frame;
    open(); // streamed and damaged files may refuse to seek, but can always be read again from the start
    return 0;
}

void AudioReader::seek(Position frame) {
    position_ = seekNear(frame);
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
        notices_.push_back(name_ + " is truncated: it ends before its header says. What is there is used.");
    endNoted_ = true;
}

std::string mixDownNotice(const std::string& input, const Layout& layout) {
    return input +
           (layout.isAmbisonic() ? " is " + layout.description()
                                 : " has " + std::to_string(layout.count()) + " channels") +
           ", mixed down to stereo.";
}

} // namespace spectrail
