#pragma once

#include "app/audio/live/TakeFile.h"
#include "app/audio/render/Fold.h"
#include "app/audio/render/Performance.h"

#include <optional>

namespace spectrail {

/// Makes a loop of a frozen sound as it plays, with its source silent. It lets what is not frozen die away, and closes
/// the seam as a rendered loop does. The file appears only if the take runs to its end.
class LoopTake : public TakeSink {
public:
    /// `preset` is the one that plays. Throws Error.
    LoopTake(const Path& path, const AudioFormat& format, int sampleRate, const Preset& preset, double seconds);

    /// How many frames the recorder must deliver.
    Position framesToRecord() const { return preRollFrames_ + loopFrames_ + seamFrames_; }

    void write(ConstStereoView block) override;
    void finish() override;
    Path path() const override { return path_; }

private:
    Path path_;
    Position preRollFrames_;
    Position loopFrames_;
    Position seamFrames_;
    Position recorded_ = 0;
    PendingFile pending_;
    AudioWriter writer_;
    Fold loop_;
    std::optional<ToneSeam> seam_;
};

} // namespace spectrail
