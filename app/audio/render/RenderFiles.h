#pragma once

#include "app/audio/render/Render.h"

#include <atomic>
#include <deque>
#include <functional>
#include <span>
#include <vector>

namespace spectrail {

/// The files of one render: the mix, then the stems. They get their names only at commit.
class RenderFiles {
public:
    /// Throws Error if one of them would be the input.
    explicit RenderFiles(const RenderJob& job);
    ~RenderFiles();

    std::size_t count() const { return paths_.size(); }
    std::vector<Path> stems() const { return {paths_.begin() + 1, paths_.end()}; }

    /// Creates the files under hidden names, so that a path which cannot be written fails before the work.
    void create();

    /// Comes before the first write.
    void begin(int sampleRate, const Layout& layout, Metadata metadata);

    /// Writes one block for each channel pair of each file, multiplied by `gain`.
    void write(std::span<const StereoView> blocks, float gain);

    /// Adds its warnings, and the metadata that the format could not hold.
    void commit(RenderResult& result);

    /// For RenderJob::outlastsPipe. Any thread may call.
    bool pipeIsClosed() const { return pipeIsClosed_; }

private:
    void unlessPipeIsClosed(const std::function<void()>& write);

    const RenderJob& job_;
    AudioFormat format_;
    std::vector<Path> paths_;
    bool madeStemFolder_ = false;
    std::deque<PendingFile> pending_;
    std::deque<AudioWriter> writers_;
    std::vector<StereoBuffer> scaled_; ///< by pair
    float loudest_ = 0;
    std::atomic<bool> pipeIsClosed_ = false;
};

} // namespace spectrail
