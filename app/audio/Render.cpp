#include "app/audio/Render.h"

#include "app/audio/TailEnd.h"
#include "app/audio/files/AudioReader.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"

#include <QScopeGuard>

#include <deque>

namespace spectrail {
namespace {

/// One file that a render writes.
struct RenderOutput {
    RenderOutput(const Path& path, const RenderJob& job, const AudioFormat& format, int sampleRate)
        : pending(path, job.overwrite), writer(pending.file(), path, format, sampleRate) {}

    PendingFile pending;
    AudioWriter writer;
};

std::vector<Path> stemPaths(const RenderJob& job) {
    if (!job.stemFolder)
        return {};
    const std::string extension = job.output.extension().string();
    std::vector<Path> paths{*job.stemFolder / ("dry" + extension)};
    const std::size_t digits = job.preset.voices.size() < 100 ? 2 : 3;
    for (const Voice& voice : job.preset.voices) {
        std::string stem = std::to_string(paths.size());
        stem.insert(0, digits - stem.size(), '0').insert(0, "voice-");
        if (!voice.name.empty())
            stem += "-" + safeFileStem(voice.name);
        paths.push_back(*job.stemFolder / (stem + extension));
    }
    return paths;
}

/// One run of the input through a fresh engine. Renders repeat exactly, so normalising takes two runs and no storage.
class RenderPass {
public:
    RenderPass(const RenderJob& job, Compute& compute, AudioReader& reader, std::size_t stems)
        : reader_(reader), config_{.sampleRate = reader.sampleRate(), .memoryLimitBytes = availableMemoryBytes()},
          engine_(config_, compute.backend(), compute.pool()), end_(job.preset, job.tailSeconds, config_.sampleRate),
          blocks_(1 + stems, StereoBuffer(config_.blockFrames)) {
        engine_.load({.decks = {job.preset}, .watch = end_.watch()});
        for (std::size_t stem = 2; stem < blocks_.size(); ++stem)
            voiceViews_.push_back(blocks_[stem].view());
        if (stems > 0)
            taps_ = {.dry = blocks_[1].view(), .voices = voiceViews_};
    }

    /// Writes the mix and the stems, times `gain`, to as many outputs as there are. False if it was cancelled.
    bool run(std::deque<RenderOutput>& outputs, float gain, const RenderProgress& progress) {
        const StereoView mix = blocks_.front().view();
        StereoBuffer scaled(mix.frames);
        for (bool more = true; more;) {
            const int count = end_.inputHasEnded() ? 0 : reader_.read(mix);
            if (count < mix.frames)
                end_.endInputAt(frames + count);
            clear(mix.from(count));
            engine_.process(mix, mix, taps_);

            const int kept = end_.framesToKeep(frames, mix, engine_);
            for (std::size_t index = 0; index < outputs.size(); ++index) {
                clear(scaled.first(kept));
                loudestWritten =
                    std::max(loudestWritten, gain * addScaled(blocks_[index].first(kept), gain, scaled.view()));
                outputs[index].writer.write(scaled.first(kept));
            }
            mixPeak = std::max(mixPeak, peakOf(mix.first(kept)));
            frames += kept;
            more = kept == mix.frames;
            if (!progress(end_.shareDone(frames, reader_.claimedFrames())))
                return false;
        }
        return true;
    }

    std::int64_t corruptSamples() const { return engine_.status().corruptSamples; }

    Position frames = 0;
    float mixPeak = 0; ///< before the gain
    float loudestWritten = 0;

private:
    AudioReader& reader_;
    EngineConfig config_;
    Engine engine_;
    TailEnd end_;
    std::vector<StereoBuffer> blocks_; ///< the mix, then the stems
    std::vector<StereoView> voiceViews_;
    Taps taps_;
};

void checkPaths(const RenderJob& job, const std::vector<Path>& paths) {
    for (const Path& path : paths) {
        if (sameFile(path, job.input))
            throw Error(inQuotes(path) + " is the input, which is never overwritten. Choose another name.");
        if (&path != &paths.front() && std::filesystem::weakly_canonical(std::filesystem::absolute(path)) ==
                                           std::filesystem::weakly_canonical(std::filesystem::absolute(job.output)))
            throw Error(inQuotes(path) + " would be both the mix and a stem. Choose another name.");
    }
}

/// What can be told of a job without running it, and would surprise its user.
std::vector<std::string> jobWarnings(const RenderJob& job, const std::vector<Path>& stems) {
    std::vector<std::string> warnings;
    const auto deaf = [&](const Voice& voice) {
        return voice.freeze && voice.gate == Gate::Closed && isAudible(job.preset, voice);
    };
    if (std::ranges::any_of(job.preset.voices, deaf))
        warnings.emplace_back("A frozen voice with its gate closed hears nothing, so it has no tail in a render. To "
                              "keep a sound that is held live, record it.");
    std::error_code noFolder;
    for (const auto& item : std::filesystem::directory_iterator(job.stemFolder.value_or(""), noFolder))
        if (item.path().filename().string().starts_with("voice-") && std::ranges::count(stems, item.path()) == 0)
            warnings.push_back(inQuotes(item.path()) + " is not a stem of this render. It was left in place.");
    return warnings;
}

} // namespace

RenderResult render(const RenderJob& job, Compute& compute, const RenderProgress& progress) {
    const AudioFormat format(job.output, job.encoding);
    RenderResult result{.stems = stemPaths(job)};
    std::vector<Path> paths = result.stems;
    paths.insert(paths.begin(), job.output);
    checkPaths(job, paths);
    result.warnings = jobWarnings(job, result.stems);

    std::optional<AudioReader> opened;
    try {
        opened.emplace(job.input, [&] { return !progress(0); });
    } catch (const Error&) {
        if (progress(0))
            throw;
        return {.cancelled = true}; // it was ffmpeg that was stopped, and the file is not to blame
    }
    AudioReader& reader = *opened;
    const int rate = reader.sampleRate();
    if (rate < minSampleRate || rate > maxSampleRate)
        throw Error(inQuotes(job.input) + " has a sample rate of " + formatCount(rate) +
                    " Hz. Resample it to between " + formatCount(minSampleRate) + " and " + formatCount(maxSampleRate) +
                    " Hz.");
    std::optional<RenderPass> pass(std::in_place, job, compute, reader, result.stems.size());

    std::error_code ignored;
    const bool folderIsNew = job.stemFolder && !std::filesystem::exists(*job.stemFolder, ignored);
    if (job.stemFolder)
        makeFolder(*job.stemFolder);
    const auto tidyUp = qScopeGuard([&] {
        if (folderIsNew) // this removes it only if the render has left it empty
            std::filesystem::remove(*job.stemFolder, ignored);
    });
    std::deque<RenderOutput> outputs;
    for (const Path& path : paths)
        outputs.emplace_back(path, job, format, rate);

    float gain = 1;
    const double firstShare = job.normalizeDbfs ? 0.5 : 0;
    if (job.normalizeDbfs) {
        std::deque<RenderOutput> none;
        if (!pass->run(none, 1, [&](double share) { return progress(share * firstShare); }))
            return {.cancelled = true};
        if (pass->mixPeak > 0)
            gain = static_cast<float>(dbToGain(*job.normalizeDbfs) / pass->mixPeak);
        else
            result.warnings.emplace_back("The render is silent, so it cannot be normalized.");
        reader.seek(0);
        pass.emplace(job, compute, reader, result.stems.size());
    }
    if (!pass->run(outputs, gain, [&](double share) { return progress(firstShare + share * (1 - firstShare)); }))
        return {.cancelled = true};

    for (RenderOutput& output : outputs)
        output.writer.close();
    for (RenderOutput& output : outputs)
        output.pending.commit();

    result.seconds = static_cast<double>(pass->frames) / rate;
    result.peakDbfs = gainToDb(pass->mixPeak * gain);
    result.warnings.insert(result.warnings.end(), reader.notices().begin(), reader.notices().end());
    if (const std::int64_t corrupt = pass->corruptSamples(); corrupt > 0)
        result.warnings.push_back(inQuotes(job.input) + " has " + formatCount(corrupt) +
                                  " samples that are not numbers or are beyond +36 dBFS. They were taken for silence.");
    if (format.clips() && pass->loudestWritten > 1.00001F)
        result.warnings.push_back(inQuotes(job.output) + " is clipped: the peak was +" +
                                  formatFixed(gainToDb(pass->loudestWritten), 1) +
                                  " dBFS. Normalize it, lower the levels, or write a float WAV.");
    if (const std::string failure = compute.gpuFailure(); !failure.empty())
        result.warnings.push_back(failure);
    return result;
}

} // namespace spectrail
