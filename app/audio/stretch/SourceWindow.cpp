#include "app/audio/stretch/SourceWindow.h"

#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <utility>

namespace spectrail {

SourceWindow::SourceWindow(Source source, int frames) : source_(std::move(source)), window_(frames) {}

ConstStereoView SourceWindow::from(Position first) {
    const StereoView window = window_.view();
    const Position step = first - first_.value_or(first - window.frames);
    const int reused = step >= 0 && step < window.frames ? window.frames - static_cast<int>(step) : 0;
    if (step != 0) {
        copy(window.from(window.frames - reused), window);
        clear(window.from(reused));
    }
    first_ = first;

    const Position wanted = std::max<Position>(first + reused, 0);
    const Position end = std::min(first + window.frames, length_.value_or(first + window.frames));
    if (wanted >= end)
        return window;
    if (wanted != sourceAt_)
        source_.seek(wanted);
    const StereoView fresh = window.slice(static_cast<int>(wanted - first), static_cast<int>(end - wanted));
    const int count = source_.read(fresh);
    clear(fresh.from(count));
    corruptSamples_ += copySanitised(fresh, fresh);
    sourceAt_ = wanted + count;
    if (count < fresh.frames)
        length_ = sourceAt_;
    return window;
}

} // namespace spectrail
