#include "app/ui/models/Document.h"

namespace spectrail::ui {

/// Whole states and not differences: a preset is small, and no edit then needs an inverse.
class Document::Step : public QUndoCommand {
public:
    Step(Document& document, const QString& name, State after)
        : QUndoCommand(name), document_(document), before_(document.state_), after_(std::move(after)),
          gesture_(document.gestureOwner_ ? document.gestures_ : -1) {}

    void undo() override { document_.show(before_); }
    void redo() override { document_.show(after_); }
    int id() const override { return gesture_; }

    bool mergeWith(const QUndoCommand* later) override {
        if (later->text() != text())
            return false;
        after_ = static_cast<const Step*>(later)->after_;
        setObsolete(after_.presets == before_.presets);
        return true;
    }

private:
    Document& document_;
    State before_;
    State after_;
    int gesture_;
};

Document::Document(Notices& notices) : notices_(notices) {
    history_.setUndoLimit(500);
    connect(&history_, &QUndoStack::indexChanged, this, &Document::historyChanged);
}

void Document::setSampleRate(int sampleRate) {
    if (std::exchange(sampleRate_, sampleRate) != sampleRate)
        emit changed();
}

void Document::setDeck(int deck) {
    if (const int valid = deck == 0 ? 0 : 1; std::exchange(state_.deck, valid) != valid)
        selectionChanged();
}

void Document::select(int voice) {
    if (voice >= 0 && voice < std::ssize(preset().voices) && std::exchange(state_.selected(), voice) != voice)
        selectionChanged();
}

bool Document::edit(const QString& name, const std::function<void(State&)>& change) {
    State next = state_;
    if (!notices_.attempt([&] { change(next); }))
        return false;
    if (next.presets != state_.presets)
        history_.push(new Step(*this, name, std::move(next)));
    return true;
}

void Document::reset(State state) {
    history_.clear();
    show(std::move(state));
}

void Document::beginGesture(QObject* control) {
    ++gestures_;
    gestureOwner_ = control;
}

void Document::endGesture(QObject* control) {
    if (gestureOwner_ == control)
        gestureOwner_.clear();
}

void Document::undo() {
    gestureOwner_.clear();
    history_.undo();
}

void Document::redo() {
    gestureOwner_.clear();
    history_.redo();
}

void Document::selectionChanged() {
    gestureOwner_.clear();
    emit changed();
}

void Document::show(State state) {
    for (const int deck : {0, 1})
        state.selectedVoices[deck] =
            std::clamp(state.selectedVoices[deck], 0, static_cast<int>(state.presets[deck].voices.size()) - 1);
    const VoiceId formerVoice = voice().id;
    state_ = std::move(state);
    if (voice().id != formerVoice)
        gestureOwner_.clear();
    emit changed();
    emit presetsChanged();
}

} // namespace spectrail::ui
