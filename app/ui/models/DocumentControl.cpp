#include "app/ui/models/DocumentControl.h"

#include "app/ui/models/BriefText.h"
#include <algorithm>
#include <cstdint>

namespace spectrail::ui {

void DocumentControl::setDocument(Document* document) {
    document_ = document;
    connect(document, &Document::changed, this, &KnobControl::changed, Qt::UniqueConnection);
    connect(document, &Document::curvesMoved, this, &DocumentControl::followCurves, Qt::UniqueConnection);
    emit changed();
}

void DocumentControl::followCurves() {
    if (followsCurve())
        emit changed();
}

double DocumentControl::value() const {
    return document_ ? read(document_->preset(), document_->selected()).value_or(usualValue()) : usualValue();
}

QPointF DocumentControl::span() const {
    if (!document_)
        return KnobControl::span();
    const KnobScale knob = scale();
    QPointF span(1, 0);
    for (const int voice : voicesAmong(document_->selection())) {
        const double position = knob.positionOf(read(document_->preset(), voice).value_or(0));
        span = {std::min(span.x(), position), std::max(span.y(), position)};
    }
    return span;
}

QString DocumentControl::scope() const {
    if (followsCurve())
        return "timeline";
    if (belongsToPreset())
        return "whole preset";
    const std::size_t count = document_ ? document_->selection().size() : 1;
    return count == 1 ? "this voice" : voicesText(count);
}

bool DocumentControl::isSpreadable() const {
    return document_ && !belongsToPreset() && document_->preset().voices.size() > 1;
}

std::vector<int> DocumentControl::voicesAmong(std::vector<int> voices) const {
    if (belongsToPreset())
        voices = {document_->selected()};
    std::erase_if(voices, [this](int voice) { return !read(document_->preset(), voice); });
    return voices;
}

void DocumentControl::set(const std::function<double()>& newValue) {
    if (document_)
        document_->turn(name(), [&](Document::State& state) {
            const double value = newValue();
            for (const int voice : voicesAmong(document_->selection()))
                write(state.preset(), voice, value);
        });
}

void DocumentControl::move(const std::function<double()>& newValue) {
    if (!document_ || !read(document_->preset(), document_->selected()))
        return;
    document_->turn(name(), [&](Document::State& state) {
        move_.apply(
            range(), voicesAmong(document_->selection()), state.selected(), newValue(),
            [&](int voice) { return read(state.preset(), voice).value_or(0); },
            [&](int voice, double value) { write(state.preset(), voice, value); });
    });
}

} // namespace spectrail::ui
