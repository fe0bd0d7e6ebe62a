#include "app/ui/models/EarlyPlot.h"

#include "app/ui/models/BriefText.h"
#include "engine/base/Units.h"
#include "engine/mix/DenseField.h"
#include "engine/model/Parameter.h"

#include <QList>
#include <QPointF>

#include <algorithm>
#include <cmath>
#include <utility>

namespace spectrail::ui {

EarlyPlot::EarlyPlot(Document& document, Status& status) : document_(document), status_(status) {
    connect(&document, &Document::changed, this, &EarlyPlot::follow);
    connect(&status, &Status::changed, this, [this, delayMs = status.tailDelayMs()]() mutable {
        if (delayMs == status_.tailDelayMs()) // another part of the status has changed
            return;
        delayMs = status_.tailDelayMs();
        follow();
    });
    follow();
}

void EarlyPlot::follow() {
    const Echoes echoes = designEchoes(document_.voice(), document_.rateOfSizes());
    const double latest = std::max(1, std::ranges::max(echoes.delayFrames));
    const double loudest = std::max({1e-9F, std::ranges::max(echoes.gains[0]), std::ranges::max(echoes.gains[1])});
    QList<QVariantList> rows;
    for (int tap = 0; tap < echoes.count; ++tap)
        rows.append({echoes.delayFrames[tap] / latest, echoes.gains[0][tap] / loudest, echoes.gains[1][tap] / loudest});
    taps_.setRows(rows);

    Shown shown{.caption = echoes.count == 0
                               ? "No echoes"
                               : "The last echo comes after " + briefMs(framesToMs(latest, document_.rateOfSizes()))};
    if (document_.voice().erPattern == EchoPattern::Dense)
        shown = denseField();
    if (shown == shown_)
        return;
    shown_ = std::move(shown);
    emit changed();
}

EarlyPlot::Shown EarlyPlot::denseField() const {
    constexpr int steps = 120;
    const Voice& voice = document_.voice();
    const int rate = document_.rateOfSizes();
    const int delay = std::max(voice.tailDelayFrames(rate), msToFrames(status_.tailDelayMs(), rate));
    const DenseField dense(voice, delay, rate);
    const TailOnset onset = dense.onset({voice.decayMs * document_.preset().decayScale, voice.tilt, voice.attackMs});
    const double first = dense.firstFrame();
    const double last = std::min<double>(onset.peakFrame(), dense.lastFrame());
    const double span = 1.4 * std::max(onset.peakFrame(), first);
    const double fieldGain = levelGain(voice.erLevelDb);
    const double tailGain = levelGain(voice.tailLevelDb);
    const double loudest = std::max(
        {1e-12, fieldGain * std::sqrt(onset.lackAt(first)), tailGain * std::sqrt(onset.powerAt(onset.peakFrame()))});

    Shown shown{.caption = first < last ? "The field runs from " + briefMs(voice.preDelayMs) + " to " +
                                              briefMs(framesToMs(last, rate))
                                        : "The tail comes before the pre-delay"};
    for (int step = 0; step <= steps; ++step) {
        const double along = static_cast<double>(step) / steps;
        const double frame = std::lerp(first, std::max(first, last), along);
        shown.field << QPointF(frame / span, fieldGain * std::sqrt(onset.lackAt(frame)) / loudest);
        shown.tail << QPointF(along, tailGain * std::sqrt(onset.powerAt(along * span)) / loudest);
    }
    return shown;
}

} // namespace spectrail::ui
