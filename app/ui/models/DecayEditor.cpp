#include "app/ui/models/DecayEditor.h"

#include "engine/base/Units.h"
#include "engine/model/ModulatorTable.h"
#include "engine/model/ParameterText.h"
#include "engine/tail/VoiceDesign.h"

#include <QList>
#include <QVariantMap>

#include <algorithm>
#include <cmath>
#include <vector>

namespace spectrail::ui {
namespace {

constexpr double leftHz = 16;
constexpr double rightHz = 24'000;

double hzAtX(double x) {
    return leftHz * std::pow(rightHz / leftHz, x);
}

DecayCurve withStartingPoints(const DecayCurve& curve) {
    return curve.empty() ? DecayCurve{{100, 1}, {800, 1}, {6000, 1}} : curve;
}

/// Returns the range of the time axis. Only the knobs set it, so that neither dragging a point nor a modulator moves
/// the scale.
std::pair<double, double> secondsAround(double decaySeconds) {
    if (decaySeconds < 0.4)
        return {0.008, 3};
    return decaySeconds <= 8 ? std::pair{0.15, 40.0} : std::pair{1.5, 600.0};
}

} // namespace

DecayEditor::DecayEditor(Document& document, Modulation& modulation) : document_(document), modulation_(modulation) {
    connect(&document, &Document::changed, this, &DecayEditor::follow);
    connect(&modulation, &Modulation::moved, this, &DecayEditor::follow);
    follow();
}

double DecayEditor::xOf(double hz) {
    return std::log(std::clamp(hz, leftHz, rightHz) / leftHz) / std::log(rightHz / leftHz);
}

double DecayEditor::yOf(double seconds) const {
    const auto [least, most] = seconds_;
    return std::log(most / std::clamp(seconds, least, most)) / std::log(most / least);
}

QVariantList DecayEditor::line() const {
    constexpr int steps = 160;
    QVariantList points;
    for (int step = 0; step <= steps; ++step) {
        const double x = static_cast<double>(step) / steps;
        points << QPointF(x, yOf(decaySecondsAt(shown_, hzAtX(x))));
    }
    return points;
}

QVariantList DecayEditor::hzTicks() {
    QVariantList ticks;
    for (const auto& [hz, label] :
         {std::pair{30, "30 Hz"}, {100, "100"}, {300, "300"}, {1000, "1k"}, {3000, "3k"}, {10'000, "10k"}})
        ticks << QVariantMap{{"at", xOf(hz)}, {"label", label}};
    return ticks;
}

QVariantList DecayEditor::secondTicks() const {
    QVariantList ticks;
    for (const double seconds : {0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0})
        if (seconds > seconds_.first && seconds < seconds_.second)
            ticks << QVariantMap{{"at", yOf(seconds)}, {"label", toQString(formatExact(seconds) + " s")}};
    return ticks;
}

void DecayEditor::addPoint(double x, double y) {
    editCurve([&](DecayCurve& curve) { curve.push_back(pointAt(std::round(hzAtX(x)), y)); });
}

void DecayEditor::addPointOnLine() {
    editCurve([&](DecayCurve& curve) {
        std::vector<double> places{0, 1};
        for (const DecayPoint& point : curve)
            places.push_back(xOf(point.hz));
        std::ranges::sort(places);
        std::size_t widest = 1;
        for (std::size_t gap = 2; gap < places.size(); ++gap)
            if (places[gap] - places[gap - 1] > places[widest] - places[widest - 1])
                widest = gap;
        const double hz = std::round(hzAtX((places[widest - 1] + places[widest]) / 2));
        curve.push_back({hz, curveFactor(curve, hz)});
    });
}

void DecayEditor::movePoint(int index, double x, double y) {
    editCurve([&](DecayCurve& curve) {
        const double now = curve.at(index).hz;
        const double lowest = index == 0 ? minDecayPointHz : std::min(now, curve[index - 1].hz + 1);
        const double highest =
            index + 1 == std::ssize(curve) ? maxDecayPointHz : std::max(now, curve[index + 1].hz - 1);
        curve[index] = pointAt(std::clamp(std::round(hzAtX(std::clamp(x, 0.0, 1.0))), lowest, highest), y);
    });
}

void DecayEditor::removePoint(int index) {
    editCurve([&](DecayCurve& curve) { std::erase(curve, DecayPoint(curve.at(index))); });
}

void DecayEditor::flatten() {
    editCurve([](DecayCurve& curve) { curve.clear(); });
}

/// Changes the knob's value so that the edge, with its modulation, lies at `x`.
void DecayEditor::moveEdge(bool high, double x) {
    const Parameter& range = parameter(high ? "high-cut" : "low-cut");
    const double inForce = high ? shown_.highCutHz : shown_.lowCutHz;
    document_.turn(high ? "High cut" : "Low cut", [&](Document::State& state) {
        const double hz = valueOf(range, state.preset(), state.selected());
        const double wanted = std::round(hzAtX(std::clamp(x, 0.0, 1.0)) * (hz > 0 && inForce > 0 ? hz / inForce : 1));
        edgeMove_.apply(range, state.preset(), state.selection(), state.selected(),
                        std::clamp(wanted, range.min, range.max));
    });
}

/// The factor that, together with the tilt, puts the line through `y`.
DecayPoint DecayEditor::pointAt(double hz, double y) const {
    const double seconds = seconds_.second * std::pow(seconds_.first / seconds_.second, y);
    const double tilted = std::max(shown_.decayMs / 1000 * tiltFactor(shown_.tilt, hz), 1e-6);
    return {hz, std::clamp(std::round(1000 * seconds / tilted) / 1000, 1 / maxDecayFactor, maxDecayFactor)};
}

void DecayEditor::editCurve(const std::function<void(DecayCurve&)>& change) {
    document_.edit("Decay curve", [&](Document::State& state) {
        DecayCurve curve = withStartingPoints(state.voice().decayCurve);
        change(curve);
        curve = checkedCurve(curve);
        for (const int voice : state.selection())
            state.preset().voices[voice].decayCurve = curve;
    });
}

void DecayEditor::follow() {
    const auto inForce = [this](Control control) { return modulation_.valueInForce(control); };
    VoiceParameters voice = document_.voice();
    const std::pair<double, double> seconds = secondsAround(voice.decayMs * document_.preset().decayScale / 1000);
    voice.decayMs = inForce(Control::Decay) * inForce(Control::DecayScale);
    voice.tilt = inForce(Control::Tilt);
    voice.lowCutHz = inForce(Control::LowCut);
    voice.highCutHz = inForce(Control::HighCut);
    voice.freeze = inForce(Control::Freeze) >= 0.5;
    if (voice == shown_ && seconds == seconds_)
        return;
    shown_ = std::move(voice);
    if (seconds != seconds_) {
        seconds_ = seconds;
        emit rangeChanged();
    }
    QList<QVariantList> rows;
    for (const DecayPoint& point : withStartingPoints(shown_.decayCurve)) {
        const double decay = decaySecondsAt(shown_, point.hz);
        rows.append({xOf(point.hz), yOf(decay),
                     toQString(displayText(parameter("decay"), 1000 * decay) + " at " +
                               displayText(parameter("low-cut"), point.hz))});
    }
    points_.setRows(rows);
    emit changed();
}

} // namespace spectrail::ui
