#include "app/ui/models/DecayEditor.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"
#include "engine/tail/TailDesign.h"

#include <QList>
#include <QVariantMap>

#include <algorithm>
#include <cmath>
#include <vector>

namespace spectrail::ui {
namespace {

constexpr double leftSeconds = 0.02;
constexpr double rightSeconds = 300;

double xOfSeconds(double seconds) {
    return std::log(std::clamp(seconds, leftSeconds, rightSeconds) / leftSeconds) /
           std::log(rightSeconds / leftSeconds);
}

double secondsAtX(double x) {
    return leftSeconds * std::pow(rightSeconds / leftSeconds, x);
}

} // namespace

DecayEditor::DecayEditor(Document& document, Views& views) : document_(document), views_(views) {
    connect(&document, &Document::changed, this, &DecayEditor::showPoints);
    connect(&views, &Views::axesChanged, this, &DecayEditor::showPoints);
}

QVariantList DecayEditor::line() const {
    constexpr int steps = 200;
    QVariantList points;
    for (int step = 0; step <= steps; ++step) {
        const double y = static_cast<double>(step) / steps;
        points << QPointF(xOfSeconds(decaySecondsAt(document_.voice(), views_.hzAt(y))), y);
    }
    return points;
}

QVariantList DecayEditor::ticks() {
    QVariantList ticks;
    for (const double seconds : {0.1, 1.0, 10.0, 100.0})
        ticks << QVariantMap{{"at", xOfSeconds(seconds)}, {"label", toQString(formatExact(seconds) + " s")}};
    return ticks;
}

void DecayEditor::addPoint(double x, double y) {
    editCurve([&](DecayCurve& curve) { curve.push_back(pointAt(x, std::round(views_.hzAt(y)))); });
}

void DecayEditor::addPointOnLine() {
    editCurve([&](DecayCurve& curve) {
        std::vector<double> places{0, 1};
        for (const DecayPoint& point : curve)
            places.push_back(std::clamp(views_.yOf(point.hz), 0.0, 1.0));
        std::ranges::sort(places);
        std::size_t widest = 1;
        for (std::size_t gap = 2; gap < places.size(); ++gap)
            if (places[gap] - places[gap - 1] > places[widest] - places[widest - 1])
                widest = gap;
        const double hz = std::round(views_.hzAt((places[widest - 1] + places[widest]) / 2));
        curve.push_back({hz, curveFactor(curve, hz)});
    });
}

void DecayEditor::movePoint(int index, double x, double y) {
    editCurve([&](DecayCurve& curve) {
        const double now = curve.at(index).hz;
        const double lowest = index == 0 ? minDecayPointHz : std::min(now, curve[index - 1].hz + 1);
        const double highest =
            index + 1 == std::ssize(curve) ? maxDecayPointHz : std::max(now, curve[index + 1].hz - 1);
        curve[index] = pointAt(x, std::clamp(std::round(views_.hzAt(std::clamp(y, 0.0, 1.0))), lowest, highest));
    });
}

void DecayEditor::removePoint(int index) {
    editCurve([&](DecayCurve& curve) { std::erase(curve, DecayPoint(curve.at(index))); });
}

void DecayEditor::flatten() {
    editCurve([](DecayCurve& curve) { curve.clear(); });
}

void DecayEditor::moveEdge(bool high, double y) {
    const Parameter& range = parameter(high ? "high-cut" : "low-cut");
    document_.edit(high ? "High cut" : "Low cut", [&](Document::State& state) {
        (high ? state.voice().highCutHz : state.voice().lowCutHz) =
            std::clamp(std::round(views_.hzAt(y)), range.min, range.max);
    });
}

/// The factor that, together with the tilt, puts the line through `x`.
DecayPoint DecayEditor::pointAt(double x, double hz) const {
    const Voice& voice = document_.voice();
    const double tilted = std::max(voice.decayMs / 1000 * tiltFactor(voice.tilt, hz), 1e-6);
    return {hz, std::clamp(std::round(1000 * secondsAtX(x) / tilted) / 1000, 1 / maxDecayFactor, maxDecayFactor)};
}

void DecayEditor::editCurve(const std::function<void(DecayCurve&)>& change) {
    document_.edit("Decay curve", [&](Document::State& state) {
        change(state.voice().decayCurve);
        state.voice().decayCurve = checkedCurve(state.voice().decayCurve);
    });
}

void DecayEditor::showPoints() {
    const Voice& voice = document_.voice();
    QList<QVariantList> rows;
    for (const DecayPoint& point : voice.decayCurve) {
        const double seconds = decaySecondsAt(voice, point.hz);
        rows.append({xOfSeconds(seconds), views_.yOf(point.hz),
                     toQString(displayText(parameter("decay"), 1000 * seconds) + " at " +
                               displayText(parameter("low-cut"), point.hz))});
    }
    points_.setRows(rows);
    emit changed();
}

} // namespace spectrail::ui
