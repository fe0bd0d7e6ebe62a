#include "app/ui/models/Document.h"

#include "engine/Capture.h"
#include "engine/model/Parameter.h"
#include "engine/model/Resolution.h"

#include <QCoreApplication>
#include <QMetaObject>
#include <QUndoCommand>

#include <algorithm>
#include <cstdint>
#include <utility>

namespace spectrail::ui {
namespace {

/// `to`, but with the present value of each movable parameter that the step from `from` does not touch.
Preset keepingOutsideChanges(const Preset& present, const Preset& from, Preset to) {
    if (present == from)
        return to;
    const auto sameVoices = [&](const Preset& other) {
        return std::ranges::equal(other.voices, to.voices, {}, &Voice::id, &Voice::id);
    };
    const int voices = sameVoices(present) && sameVoices(from) ? static_cast<int>(to.voices.size()) : 0;
    for (const Parameter& entry : parameters())
        for (int voice = 0; entry.control && voice < (entry.belongsToPreset() ? 1 : voices); ++voice)
            if (valueOf(entry, from, voice) == valueOf(entry, to, voice))
                setValue(entry, to, voice, valueOf(entry, present, voice));
    return to;
}

/// A sound that was captured after a step belongs to that step. So `from`, the side of the step that the history is
/// about to leave, gets the present sounds. So does `to`, unless the step froze, thawed or replaced that sound.
void carryOverSounds(const Preset& present, Preset& from, Preset& to) {
    for (const Voice& voice : present.voices) {
        if (voice.held.isEmpty())
            continue;
        const auto left = std::ranges::find(from.voices, voice.id, &Voice::id);
        if (left == from.voices.end() || left->held == voice.held)
            continue;
        const auto reached = std::ranges::find(to.voices, voice.id, &Voice::id);
        if (reached != to.voices.end() && reached->held == left->held && reached->holds() == left->holds())
            reached->held = voice.held;
        left->held = voice.held;
    }
}

void dropCurvesOfLostVoices(const Preset& preset, SharedSequence& sequence) {
    const auto isLost = [&](const Automation& curve) { return lacksVoice(curve, preset); };
    if (std::ranges::none_of(sequence->curves, isLost))
        return;
    Sequence rest = *sequence;
    std::erase_if(rest.curves, isLost);
    sequence = SharedSequence(std::move(rest));
}

} // namespace

/// Whole states and not differences: a voice is a few hundred bytes, and no edit then needs an inverse.
class Document::Step : public QUndoCommand {
public:
    Step(Document& document, const QString& name, State after)
        : QUndoCommand(name), document_(document), before_(document.state_), after_(std::move(after)),
          gesture_(document.gestureOwner_ ? document.gestures_ : -1) {}

    void undo() override { go(after_, before_); }
    void redo() override { go(before_, after_); }
    int id() const override { return gesture_; }

    bool mergeWith(const QUndoCommand* later) override {
        if (later->text() != text())
            return false;
        after_ = static_cast<const Step*>(later)->after_;
        setObsolete(after_.soundsLike(before_));
        return true;
    }

private:
    void go(State& from, State to) {
        for (const int deck : {0, 1}) {
            const Preset& present = document_.state_.presets[deck];
            // A name that only the history brings back is no leave to replace the preset that has it.
            to.linked[deck] = to.linked[deck] && (!done_ || to.presets[deck].name == present.name);
            carryOverSounds(present, from.presets[deck], to.presets[deck]);
            to.presets[deck] = keepingOutsideChanges(present, from.presets[deck], std::move(to.presets[deck]));
            requestCaptures(present, to.presets[deck], document_.captureNotifier());
        }
        done_ = true;
        document_.show(std::move(to));
    }

    Document& document_;
    State before_;
    State after_;
    int gesture_;
    bool done_ = false; ///< at least once
};

Document::Document(Notices& notices) : notices_(notices) {
    history_.setUndoLimit(500);
    connect(&history_, &QUndoStack::indexChanged, this, &Document::historyChanged);
    capturesComplete_.setSingleShot(true);
    connect(&capturesComplete_, &QTimer::timeout, this, [this] {
        updateHeardPreset();
        emit changed();
    });
}

/// Any thread may call the result, also after the document has gone.
std::function<void()> Document::captureNotifier() {
    const auto notify = [timer = QPointer(&capturesComplete_)] {
        if (constexpr int delayMs = 20; timer)
            timer->start(delayMs);
    };
    return [notify] { QMetaObject::invokeMethod(QCoreApplication::instance(), notify, Qt::QueuedConnection); };
}

void Document::setSampleRate(int sampleRate) {
    if (sampleRate != sampleRate_) {
        sampleRate_ = sampleRate;
        emit changed();
    }
}

int Document::rateOfSizes() const {
    const Voice usual;
    return static_cast<int>(std::int64_t{sampleRate_} * usual.size /
                            atRate(usual, preset().referenceRate, sampleRate_).size);
}

void Document::setDeck(int deck) {
    if (const int valid = deck == 0 ? 0 : 1; valid != state_.deck) {
        state_.deck = valid;
        if (beforePreview_)
            beforePreview_->deck = valid;
        dropPreview();
        selectionChanged();
    }
}

void Document::select(int voice, std::span<const int> selection) {
    if (beforePreview_) // The indices are those of the preview.
        return dropPreview();
    if (voice < 0 || voice >= std::ssize(preset().voices))
        return;
    const int former = std::exchange(state_.selected(), voice);
    state_.setSelection(selection);
    if (selected() != former || state_.selection() != selection_)
        selectionChanged();
}

void Document::selectWithinSelection(int voice) {
    select(voice, isInSelection(voice) ? selection_ : std::vector{voice});
}

std::optional<Document::State> Document::edited(const State& from, const QString& name, const Change& change) {
    State next = from;
    if (!notices_.attempt([&] { change(next); }, name))
        return std::nullopt;
    for (const int deck : {0, 1}) {
        dropSoundsAfterSwitching(from.presets[deck], next.presets[deck]);
        dropCurvesOfLostVoices(next.presets[deck], next.sequences[deck]);
    }
    shareDryOff(next);
    return next;
}

bool Document::edit(const QString& name, const Change& change) {
    dropPreview();
    std::optional<State> next = edited(state_, name, change);
    if (next)
        addStep(name, std::move(*next));
    return next.has_value();
}

bool Document::preview(const QString& name, const Change& change) {
    std::optional<State> next = edited(stateWithoutPreview(), name, change);
    if (!next)
        return false;
    if (!beforePreview_)
        beforePreview_ = state_;
    previewName_ = name;
    show(std::move(*next));
    return true;
}

void Document::keepPreview() {
    std::optional<State> before = std::exchange(beforePreview_, std::nullopt);
    if (!before)
        return;
    if (!before->soundsLike(state_)) {
        std::swap(state_, *before);
        addStep(previewName_, std::move(*before));
    }
    emit previewEnded();
}

void Document::dropPreview() {
    std::optional<State> before = std::exchange(beforePreview_, std::nullopt);
    if (!before)
        return;
    show(std::move(*before));
    emit previewEnded();
}

void Document::addStep(const QString& name, State state) {
    dropPreview();
    if (!state.soundsLike(state_)) {
        history_.push(new Step(*this, name, std::move(state)));
    } else if (state.linked != state_.linked) {
        state_.linked = state.linked;
        emit changed();
    }
}

void Document::reset(State state) {
    dropPreview();
    history_.clear();
    forgetPassingSounds();
    show(std::move(state));
}

void Document::applyOutsideChange(const Change& change) {
    State next = state_;
    if (!notices_.attempt([&] { change(next); }))
        return;
    if (beforePreview_)
        notices_.attempt([&] { change(*beforePreview_); });
    show(std::move(next));
}

void Document::beginGesture(QObject* control, const QString& key) {
    breakGesture();
    ++gestures_;
    gestureOwner_ = control;
    gestureKey_ = key;
    if (!key.isEmpty())
        emit gestureBegan(key);
}

void Document::endGesture(QObject* control) {
    if (gestureOwner_ == control)
        breakGesture();
}

void Document::undo() {
    breakGesture();
    dropPreview();
    history_.undo();
}

void Document::redo() {
    breakGesture();
    dropPreview();
    emit redoing(history_.redoText());
    history_.redo();
}

/// A host can crossfade while the editor is closed, so an all-wet send needs Dry off in both decks from the start.
void Document::shareDryOff(State& next) {
    const bool isOff = levelGain(next.preset().dryLevelDb) == 0;
    if (!hosted_ || isOff == isAllWetSend(next.deck))
        return;
    double& other = next.presets[1 - next.deck].dryLevelDb;
    const double before = std::exchange(other, isOff ? next.preset().dryLevelDb : otherDryDb_.value_or(other));
    otherDryDb_ = isOff && gestureOwner_ ? std::optional(before) : std::nullopt;
}

void Document::breakGesture() {
    otherDryDb_.reset();
    gestureOwner_.clear();
    if (!gestureKey_.isEmpty())
        emit gestureEnded(std::exchange(gestureKey_, {}));
}

void Document::selectionChanged() {
    selection_ = state_.selection();
    updateHeardPreset();
    breakGesture();
    emit changed();
}

void Document::show(State state) {
    for (const int deck : {0, 1})
        state.selectedVoices[deck] =
            std::clamp(state.selectedVoices[deck], 0, static_cast<int>(state.presets[deck].voices.size()) - 1);
    const VoiceId formerVoice = state_.voice().id;
    state_ = std::move(state);
    selection_ = state_.selection();
    unheldSequence_ = withoutTouchedLanes(state_.sequences[heldDeck_], heldValues_);
    updateHeardPreset();
    if (voice().id != formerVoice)
        breakGesture();
    emit changed();
    emit presetsChanged();
}

} // namespace spectrail::ui
