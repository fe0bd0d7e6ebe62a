#include "app/ui/models/Lanes.h"

#include "app/ui/models/Modulation.h"
#include "engine/base/Units.h"

#include <QList>
#include <QVariantMap>

#include <iterator>
#include <optional>
#include <utility>

namespace spectrail::ui {
namespace {

constexpr double shortestViewSeconds = 0.02;

} // namespace

Lanes::Lanes(Document& document, Transport& transport, const LaneWriter& writer, Notices& notices)
    : document_(document), transport_(transport), writer_(writer), notices_(notices) {
    connect(&document, &Document::changed, this, &Lanes::follow);
    connect(&writer, &LaneWriter::performed, this, &Lanes::follow);
    connect(&transport, &Transport::lengthChanged, this, &Lanes::viewChanged);
    connect(&transport, &Transport::positionChanged, this, &Lanes::followPlayhead);
}

void Lanes::setOpen(bool open) {
    if (open == open_)
        return;
    open_ = open;
    transport_.setTimelineShown(open);
    emit openChanged();
}

QVariantList Lanes::keys() const {
    QVariantList options{QVariantMap{{"value", "notes"}, {"label", "Notes"}}};
    for (const Parameter& entry : parameters())
        if (entry.control)
            options << QVariantMap{{"value", toQString(entry.key)}, {"label", rowFor({entry.control}).front()}};
    return options;
}

int Lanes::rowOf(const Lane& lane) const {
    const auto found = std::ranges::find(lanes_, lane);
    return found == lanes_.end() ? -1 : static_cast<int>(found - lanes_.begin());
}

const std::vector<LaneItem>& Lanes::itemsOf(int row) const {
    const auto [entry, isNew] = items_.try_emplace(row);
    if (isNew)
        entry->second = lanes_.at(row).itemsIn(*shown_);
    return entry->second;
}

LaneScale Lanes::scaleOf(int row) const {
    const std::vector<Voice>& voices = document_.preset().voices;
    const auto own = std::ranges::find(voices, lanes_.at(row).voice, &Voice::id);
    return {lanes_[row], itemsOf(row), own != voices.end() ? *own : document_.voice(), document_.rateOfSizes()};
}

void Lanes::add(const QString& key, bool forAllVoices) {
    const Parameter* entry = findParameter(key.toStdString());
    const std::optional<Control> control = entry != nullptr ? entry->control : std::nullopt;
    const bool isShared = forAllVoices || !control || isOfPreset(*control);
    const auto laneFor = [&](int voice) {
        return Lane{control, isShared ? Automation::everyVoice : document_.preset().voices[voice].id};
    };
    const auto addLanes = [&](Sequence& sequence) {
        for (const int voice : isShared ? std::vector{document_.selected()} : document_.selection()) {
            const Lane lane = laneFor(voice);
            const Automation* followed = control ? curveFor(sequence.curves, *control, lane.voice) : nullptr;
            if (rowOf(lane) >= 0)
                continue;
            if (followed != nullptr)
                sequence.curves.push_back({followed->control, followed->points, lane.voice});
            else
                lane.setItems(sequence, std::array{control ? LaneItem{0, valueOf(*entry, document_.preset(), voice)}
                                                           : LaneItem{0, middleC, 1}});
        }
    };
    document_.edit("Add lane", [&](Document::State& state) { state.editSequence(addLanes); });
    setOpen(true);
    emit laneWanted(rowOf(laneFor(document_.selected())));
}

void Lanes::remove(int row) {
    if (row < 0 || row >= std::ssize(lanes_))
        return;
    document_.edit("Remove lane", [lane = lanes_[row]](Document::State& state) {
        state.editSequence([&](Sequence& sequence) { lane.setItems(sequence, {}); });
    });
}

void Lanes::typeLength(const QString& text) {
    document_.edit("Timeline length", [&](Document::State& state) {
        state.lengthSeconds =
            text.trimmed().isEmpty() ? 0 : parseSeconds("The timeline's length", text, 0.1, Stretch::mostSeconds);
    });
    if (const double wanted = document_.state().lengthSeconds; wanted > 0 && wanted < transport_.length())
        notices_.post(Notice::Level::Information,
                      "The timeline holds all of the source and the lanes of both decks, so it lasts " +
                          formatFixed(transport_.length(), 3) + " s. Export takes a shorter length.");
}

void Lanes::zoom(double factor, double aroundSeconds) {
    const double share = (aroundSeconds - viewStart()) / viewSeconds();
    const double seconds = std::max(viewSeconds() / factor, shortestViewSeconds);
    zoomedSeconds_ = seconds < transport_.length() ? seconds : HUGE_VAL;
    scrollTo(aroundSeconds - share * viewSeconds());
}

void Lanes::scrollTo(double startSeconds) {
    viewStart_ = startSeconds;
    emit viewChanged();
}

void Lanes::reveal(double seconds) {
    if (seconds < viewStart() || seconds > viewStart() + viewSeconds())
        scrollTo(seconds - viewSeconds() / 10);
}

/// The view turns the page with the playhead, unless the user has scrolled away from it.
void Lanes::followPlayhead() {
    const double time = transport_.time();
    if (playheadWasInView_ && viewStart_ == followedStart_)
        reveal(time);
    followedStart_ = viewStart_;
    playheadWasInView_ = time >= viewStart() && time <= viewStart() + viewSeconds();
}

void Lanes::follow() {
    const Preset& preset = document_.preset();
    const Sequence& sequence = *document_.sequence();
    std::vector<Lane> lanes;
    for (const Automation& curve : sequence.curves)
        lanes.push_back({curve.control, curve.voice});
    for (const Trace& trace : writer_.traces())
        if (const Lane lane{trace.curve().control, trace.curve().voice}; lane.curveIn(sequence.curves) == nullptr)
            lanes.push_back(lane);
    auto indices = voiceIndices(preset);
    indices[Automation::everyVoice] = -1;
    std::ranges::stable_sort(lanes, {}, [&](const Lane& lane) { return indices[lane.voice]; });
    if (!sequence.notes.empty() || !writer_.phrase().empty() || std::ranges::any_of(preset.voices, &Voice::keys))
        lanes.push_back({});

    const bool differs = lanes != lanes_ || shown_.pointer() != document_.sequence().pointer();
    if (differs) {
        lanes_ = std::move(lanes);
        shown_ = document_.sequence();
        items_.clear();
    }
    rows_.setRows(static_cast<int>(lanes_.size()),
                  [this](int row) { return row < std::ssize(lanes_) ? rowFor(lanes_[row]) : QVariantList(); });
    if (macroNames_ != preset.macroNames) {
        macroNames_ = preset.macroNames;
        emit keysChanged();
    }
    if (differs)
        emit changed();
}

QVariantList Lanes::rowFor(const Lane& lane) const {
    const Preset& preset = document_.preset();
    if (!lane.control)
        return {"Notes", std::ranges::any_of(preset.voices, &Voice::keys) ? "voices with Keys" : "Keys is off", true};
    const auto voice =
        static_cast<int>(std::ranges::find(preset.voices, lane.voice, &Voice::id) - preset.voices.begin());
    const bool isLevel = parameterOf(*lane.control).kind == Parameter::Kind::Level;
    return {targetLabel(preset, *lane.control) + (isLevel ? " level" : ""),
            voice < std::ssize(preset.voices)
                ? toQString((preset.voices[voice].name.empty() ? "" : std::to_string(voice + 1) + ": ") +
                            voiceLabel(preset, voice))
                : QString(isOfPreset(*lane.control) ? "whole preset" : "all voices"),
            false};
}

} // namespace spectrail::ui
