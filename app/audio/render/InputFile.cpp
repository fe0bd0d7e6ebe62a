#include "app/audio/render/InputFile.h"

#include "app/audio/metadata/LoopTags.h"
#include "app/audio/stretch/Seam.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>

namespace spectrail {
namespace {

AudioReader openInput(const Path& path, std::optional<InputPipe>& pipe, const RenderProgress& progress) {
    if (isPipe(path) || isNamedPipe(path))
        return AudioReader(pipe.emplace(path));
    return AudioReader(path, [&] { return !progress(0); });
}

} // namespace

InputFile::InputFile(const RenderJob& job, const RenderProgress& progress)
    : reader_(openInput(job.input, pipe_, progress)) {
    if (sampleRate() < minSampleRate || sampleRate() > maxSampleRate)
        throw Error(inputName(job.input) + " has a sample rate of " + formatCount(sampleRate()) +
                    " Hz. Resample it to between " + formatCount(minSampleRate) + " and " + formatCount(maxSampleRate) +
                    " Hz.");
    reader_.choose(job.channels);
    if (job.region) {
        start_ = std::llround(job.region->startSeconds * sampleRate());
        end_ = std::max<Position>(std::llround(job.region->endSeconds * sampleRate()), start_ + 1);
        seek(0);
    }
}

int InputFile::read(std::span<const StereoView> out) {
    int frames = reader_.readPairs(out);
    if (end_) {
        frames = static_cast<int>(std::clamp<Position>(*end_ - position_, 0, frames));
        for (const StereoView& pair : out)
            fadeCuts(pair.first(frames), start_ > 0 ? std::optional(position_ - start_) : std::nullopt,
                     end_ != reader_.claimedFrames() ? std::optional(*end_ - position_) : std::nullopt, sampleRate());
    }
    position_ += frames;
    return frames;
}

Metadata InputFile::metadata() const {
    Metadata metadata = pipe_ ? readMetadata(pipe_->head()) : readMetadata(File::openToRead(reader_.path()));
    takeLoopFromTags(metadata, {sampleRate(), reader_.claimedFrames(), reader_.isOpus() ? opusRate : sampleRate(),
                                reader_.isFlac()});
    if (end_) {
        const auto isOutside = [this](const auto& span) {
            return start_ > span.frame || span.frame + span.frames > *end_;
        };
        std::erase_if(metadata.markers, isOutside);
        std::erase_if(metadata.loops, isOutside);
        followRender(metadata, {.shift = -start_}, sampleRate());
    }
    return metadata;
}

std::vector<std::string> InputFile::finish() {
    std::vector<std::string> notices = reader_.notices();
    if (pipe_)
        std::ranges::move(pipe_->finish(), std::back_inserter(notices));
    return notices;
}

} // namespace spectrail
