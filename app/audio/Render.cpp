#include "app/audio/Render.h"

#include "app/audio/files/AudioReader.h"
#include "app/audio/metadata/EmbeddedPreset.h"
#include "app/audio/render/Loop.h"
#include "app/audio/render/RenderFiles.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"

#include "app/presets/core/HeldFormat.h"
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <span>
#include <utility>

namespace spectrail {
namespace {

/// Of voices that cannot do what they are set to.
std::set<std::string> voiceWarnings(const Performance& performance) {
    std::set<std::string> warnings;
    for (int index = 0; index < std::ssize(performance.preset.voices); ++index) {
        const Voice& voice = performance.preset.voices[index];
        const auto reach = [&](Control control) { return reachOf(performance, index, control); };
        if (!isAudible(performance.preset, voice))
            continue;
        if (!voice.held && reach(Control::Freeze).isAlwaysOn() && reach(Control::Gate).isAlwaysOn())
            warnings.insert("A frozen voice with its gate closed hears nothing, and this one holds no sound, so it has "
                            "no tail. Open its gate, or freeze it while a sound rings.");
        if (voice.keys && performance.notes.empty())
            warnings.insert("A voice with keys has no tail while no note is played. Record it, or give spectrail-cli "
                            "a MIDI file with --midi.");
        if (reach(Control::Purity).most > 0 && !voice.hasShortHop())
            warnings.insert("Purity does nothing while the hop is half the size. Set a shorter hop.");
    }
    return warnings;
}

AudioReader openInput(const RenderJob& job, std::optional<InputPipe>& pipe, const RenderProgress& progress) {
    if (isPipe(job.input))
        return AudioReader(pipe.emplace());
    return AudioReader(job.input, [&] { return !progress(0); });
}

/// One job, from its input to its files. A plain render streams. A loop or a reversal goes through temporary files.
class RenderRun {
public:
    RenderRun(const RenderJob& job, Compute& compute, const RenderProgress& progress)
        : job_(job), performance_{withOwnModulators(job.preset), job.automation, job.notes}, files_(job),
          reader_(openInput(job, pipe_, progress)), rate_(reader_.sampleRate()),
          renderer_(compute, rate_, files_.count(), progress) {}

    RenderResult run() {
        if (rate_ < minSampleRate || rate_ > maxSampleRate)
            throw Error(inputName(job_.input) + " has a sample rate of " + formatCount(rate_) +
                        " Hz. Resample it to between " + formatCount(minSampleRate) + " and " +
                        formatCount(maxSampleRate) + " Hz.");
        for (const std::string& warning : voiceWarnings(performance_))
            warn(warning);
        files_.create();
        const Position frames = job_.loopSeconds ? writeLoop() : job_.reverse ? writeReversed() : writeStreamed();
        warn(reader_.notices());
        if (pipe_)
            warn(pipe_->finish());
        renderer_.checkCancelled();
        files_.commit(result_);

        if (const std::int64_t corrupt = renderer_.corruptSamples(); corrupt > 0)
            warn(inputName(job_.input) + " has " + formatCount(corrupt) +
                 " samples that are not numbers or are beyond +36 dBFS. They were taken for silence.");
        result_.seconds = static_cast<double>(frames) / rate_;
        result_.peakDbfs = gainToDb(peak_ * gain_);
        result_.stems = files_.stems();
        result_.presetAtEnd = performance_.presetAt(result_.seconds);
        for (const TakenSound& taken : renderer_.takenSounds())
            keep(taken, result_.presetAtEnd);
        return result_;
    }

private:
    /// Runs repeat exactly, so normalising takes two of them and no storage.
    Position writeStreamed() {
        beginFiles({});
        const Renderer::Input input{[this](Position /*at*/, StereoView out) { return reader_.read(out); },
                                    reader_.claimedFrames()};
        const auto measure = [this](Position /*at*/, std::span<const StereoView> blocks) {
            peak_ = std::max(peak_, peakOf(blocks.front()));
        };
        if (job_.normalizeDbfs) {
            renderer_.run(performance_, job_.tailSeconds, input, measure, 0.5);
            chooseGain();
            reader_.seek(0);
        }
        const auto write = [&](Position at, std::span<const StereoView> blocks) {
            measure(at, blocks);
            files_.write(blocks, gain_);
        };
        return renderer_.run(performance_, job_.tailSeconds, input, write, 1);
    }

    Position writeReversed() {
        const Spool input = spoolInput();
        std::vector<Spool> tracks(files_.count());
        const auto keep = [&](Position at, std::span<const StereoView> blocks) {
            for (std::size_t track = 0; track < blocks.size(); ++track)
                tracks[track].write(at, blocks[track]);
        };
        const Position frames = renderer_.run(performance_, job_.tailSeconds, Renderer::Input::of(input), keep, 0.95);
        beginFiles({.shift = frames - input.frames()});
        writeSpools(frames, [&](std::size_t track) -> const Spool& { return tracks[track]; });
        return frames;
    }

    Position writeLoop() {
        const Position frames = std::max<Position>(std::llround(job_.loopSeconds.value_or(0) * rate_), 2);
        Spool input = spoolInput();
        const RenderedLoop loop = renderLoop(renderer_, performance_, job_.tailSeconds, input, frames);
        warn(loop.warnings);
        const Position from = loop.heldFrom.value_or(0);
        beginFiles({job_.reverse ? from + frames - input.frames() : -from, frames, !loop.heldFrom});
        writeSpools(frames, [&](std::size_t track) -> const Spool& { return loop.tracks[track].sound(); });
        return frames;
    }

    /// In the order in which the engine is to hear it.
    Spool spoolInput() {
        Spool forwards;
        StereoBuffer block(Renderer::blockFrames);
        for (int count = 0; (count = reader_.read(block.view())) > 0; renderer_.checkCancelled())
            forwards.write(forwards.frames(), block.first(count));
        if (!job_.reverse)
            return forwards;
        Spool backwards;
        for (Position left = forwards.frames(); left > 0; left -= block.frames()) {
            const StereoView piece = block.first(static_cast<int>(std::min<Position>(left, block.frames())));
            forwards.readBackwards(left, piece);
            backwards.write(backwards.frames(), piece);
            renderer_.checkCancelled();
        }
        return backwards;
    }

    void writeSpools(Position frames, const std::function<const Spool&(std::size_t)>& spoolOf) {
        std::vector<StereoBuffer> blocks(files_.count(), StereoBuffer(Renderer::blockFrames));
        const auto blocksAt = [&](Position at, std::size_t tracks) {
            renderer_.checkCancelled();
            std::vector<StereoView> views(tracks);
            for (std::size_t track = 0; track < tracks; ++track) {
                views[track] =
                    blocks[track].first(static_cast<int>(std::min<Position>(frames - at, Renderer::blockFrames)));
                if (job_.reverse)
                    spoolOf(track).readBackwards(frames - at, views[track]);
                else
                    spoolOf(track).read(at, views[track]);
            }
            return views;
        };
        for (Position at = 0; at < frames; at += Renderer::blockFrames)
            peak_ = std::max(peak_, peakOf(blocksAt(at, 1).front()));
        chooseGain();
        for (Position at = 0; at < frames; at += Renderer::blockFrames)
            files_.write(blocksAt(at, blocks.size()), gain_);
    }

    void chooseGain() {
        if (job_.normalizeDbfs && peak_ > 0)
            gain_ = static_cast<float>(dbToGain(*job_.normalizeDbfs) / peak_);
        else if (job_.normalizeDbfs)
            warn("The render is silent, so it cannot be normalized.");
    }

    void beginFiles(const Timeline& timeline) {
        Metadata metadata;
        if (job_.metadata) {
            metadata = pipe_ ? readMetadata(pipe_->head()) : readMetadata(File::openToRead(job_.input));
            metadata.preset = metadataOf(performance_).preset;
            warn(unkeptWarnings(performance_.preset));
        }
        if (metadata.damaged)
            warn(inputName(job_.input) +
                 " has damaged or oversized metadata, which was passed over. The sound is whole.");
        followRender(metadata, timeline, rate_);
        files_.begin(rate_, metadata);
        result_.leftOut = metadata.leftOut;
    }

    void warn(std::string warning) { result_.warnings.push_back(std::move(warning)); }
    void warn(const std::vector<std::string>& warnings) {
        result_.warnings.insert(result_.warnings.end(), warnings.begin(), warnings.end());
    }

    const RenderJob& job_;
    Performance performance_;
    RenderFiles files_;
    std::optional<InputPipe> pipe_;
    AudioReader reader_;
    int rate_;
    Renderer renderer_;
    float peak_ = 0; ///< of the mix, before the gain
    float gain_ = 1;
    RenderResult result_;
};

} // namespace

void checkOptions(const RenderJob& job) {
    const AudioFormat format(job.output, job.encoding, Encoding::Float, job.bitrateKbps);
    const char* wholeInput = job.normalizeDbfs ? "--normalize"
                             : job.reverse     ? "--reverse"
                             : job.loopSeconds ? "--loop"
                                               : nullptr;
    if (isPipe(job.input) && wholeInput != nullptr)
        throw Error(std::string(wholeInput) + " needs the whole input before it can write, so it cannot stream from a "
                                              "pipe. Save the input to a file first.");
    if (isPipe(job.output) && job.stemFolder)
        throw Error("--stems writes several files, so it cannot stream to a pipe. Name a file for the mix.");
}

std::vector<std::string> leftOutWarnings(const std::set<std::string>& leftOut) {
    constexpr int mostNames = 20;
    std::string names;
    int count = 0;
    for (const std::string& name : leftOut)
        if (++count <= mostNames)
            names += (names.empty() ? "" : ", ") + name;
    if (count == 0)
        return {};
    return {"Some metadata was not carried over, since the format has no place for it or it would no longer be true: " +
            names + (count > mostNames ? ", and more." : ".")};
}

RenderResult render(const RenderJob& job, Compute& compute, const RenderProgress& progress) {
    checkOptions(job);
    const FlushDenormals flush; // as the pool's helpers do, on which a batch runs some of its renders
    double shareDone = 0;
    const RenderProgress tracked = [&](double share) { return progress(shareDone = share); };
    try {
        RenderResult result = RenderRun(job, compute, tracked).run();
        if (const std::string failure = compute.gpuFailure(); !failure.empty())
            result.warnings.push_back(failure);
        return result;
    } catch (const RenderCancelled&) {
        return {.cancelled = true};
    } catch (const Error&) {
        if (progress(shareDone))
            throw;
        return {.cancelled = true}; // it was ffmpeg or a pipe that was stopped, and the file is not to blame
    }
}

} // namespace spectrail
