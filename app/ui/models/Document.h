#pragma once

#include "app/ui/models/Notices.h"
#include "app/ui/models/Touches.h"

#include <QObject>
#include <QPointer>
#include <QString>
#include <QTimer>
#include <QUndoStack>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace spectrail::ui {

/// What the user edits: the two presets with their curves and notes, and which voices of which are under the knobs.
/// Every edit can be undone.
class Document : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.document.")
    /// 0 is A and 1 is B.
    Q_PROPERTY(int deck READ deck WRITE setDeck NOTIFY changed)
    /// What undo and redo would do; empty if nothing.
    Q_PROPERTY(QString undoText READ undoText NOTIFY historyChanged)
    Q_PROPERTY(QString redoText READ redoText NOTIFY historyChanged)

public:
    struct State {
        std::array<Preset, 2> presets;
        /// By deck: the index of the selected voice, whose values the knobs show.
        std::array<int, 2> selectedVoices{};
        int deck = 0;
        /// By deck: whether it was loaded from, or saved to, the library's preset of its name. A namesake was not.
        std::array<bool, 2> linked{};
        /// By deck: the selection, which is all the voices that an edit acts on, as sorted ids. If the selected voice
        /// is not among them, the selection is that voice alone.
        std::array<std::vector<VoiceId>, 2> selectedIds{};
        std::array<SharedSequence, 2> sequences = std::array<SharedSequence, 2>();
        double lengthSeconds = 0; ///< as in Project

        /// Whether they differ in nothing but the deck, the selection and the links.
        bool soundsLike(const State& other) const {
            return presets == other.presets && sequences == other.sequences && lengthSeconds == other.lengthSeconds;
        }
        /// Changes the curves and notes of the present deck.
        void editSequence(const std::function<void(Sequence&)>& change);

        Preset& preset() { return presets[deck]; }
        int& selected() { return selectedVoices[deck]; }
        Voice& voice() { return preset().voices[selected()]; }

        /// As indices, in rising order.
        std::vector<int> selection() const;
        /// The selected voice stays if it is among `voices`, and otherwise becomes the first of them.
        void setSelection(std::span<const int> voices);
    };
    using Change = std::function<void(State&)>;

    explicit Document(Notices& notices);

    const State& state() const { return state_; }
    int deck() const { return state_.deck; }
    int selected() const { return state_.selectedVoices[deck()]; }
    const std::vector<int>& selection() const { return selection_; }
    bool isInSelection(int voice) const { return std::ranges::binary_search(selection_, voice); }
    /// As it is heard: with the values that its curves have at the playhead. `state` has the set values.
    const Preset& preset() const { return heard_ ? *heard_ : state_.presets[deck()]; }
    const SharedSequence& sequence() const { return state_.sequences[deck()]; }
    /// Whether either deck has curves or notes.
    bool hasSequence() const { return !state_.sequences[0]->isEmpty() || !state_.sequences[1]->isEmpty(); }
    const Voice& voice() const { return preset().voices[selected()]; }
    QString undoText() const { return history_.undoText(); }
    QString redoText() const { return history_.redoText(); }

    /// The device's, for read-outs in Hz and ms.
    int sampleRate() const { return sampleRate_; }
    void setSampleRate(int sampleRate);

    /// The rate at which the present preset's sizes and bins count: the device's, less the octaves to its reference.
    int rateOfSizes() const;

    /// In a plug-in, a dry level that is off marks an all-wet send, which a preset or the other deck must not undo.
    void setHosted(bool hosted) { hosted_ = hosted; }
    bool isHosted() const { return hosted_; }
    bool isAllWetSend(int deck) const { return hosted_ && levelGain(state_.presets.at(deck).dryLevelDb) == 0; }

    void setDeck(int deck);
    /// These three ignore an index that no voice has. The first makes `voice` the whole selection.
    void select(int voice) { select(voice, std::array{voice}); }
    void select(int voice, std::span<const int> selection);
    /// The selection stays if `voice` is part of it.
    void selectWithinSelection(int voice);

    /// Applies `change` as one step of the history. If it throws, the message is shown and nothing changes.
    bool edit(const QString& name, const Change& change);

    /// As `edit`, for a knob or a switch, which starts from the value that is heard. While there is a writer, that gets
    /// the moves in the place of the preset. Without one, a value that follows a curve stays, and a notice says so.
    void turn(const QString& name, const Change& change);
    using Writer = std::function<void(const std::vector<Touch>&)>;
    void setWriter(Writer writer) { writer_ = std::move(writer); }
    /// These values of the present deck are heard in the place of its set values and its curves, until the next call.
    void holdValues(std::vector<Touch> touches);
    void setPlayhead(double seconds);
    /// A sound that a lane has frozen, or that was captured behind an open gate. It is no part of the preset, but an
    /// export may start from it. It is empty for a voice that has none.
    HeldSound passingSound(int deck, VoiceId voice) const;
    void setPassingSound(int deck, VoiceId voice, const HeldSound& sound);
    void forgetPassingSounds();
    /// Both decks, as the engine is to play them.
    Scene scene() const;

    /// Shows and plays the result of `change`, in the place of the previous preview. `keepPreview` makes it one step of
    /// the history. `dropPreview` restores the state before it, and so does anything else that edits, undoes or
    /// selects.
    bool preview(const QString& name, const Change& change);
    Q_INVOKABLE void keepPreview();
    Q_INVOKABLE void dropPreview();
    const State& stateWithoutPreview() const { return beforePreview_ ? *beforePreview_ : state_; }

    /// Adds a state that a host has brought as one step of the history. It is not adjusted, as an edit is.
    void addStep(const QString& name, State state);

    /// Replaces everything, and clears the history.
    void reset(State state);

    /// Applies a change that is not the user's. It is no step of the history, and an undo of something else keeps it.
    void applyOutsideChange(const Change& change);

    /// A freeze gives its voice a pending sound, which `changed` announces once it is complete. Call this before the
    /// presets are saved or exported, and at no other time: it waits for those sounds.
    void awaitCaptures() { emit capturesNeeded(); }

    /// For a preview that closes a frozen voice's gate. An edit requests its captures by itself.
    HeldSound pendingSound() { return HeldSound::pending(captureNotifier()); }

    /// Like edits between these two are one step. Only the control that began a gesture can end it, but an undo or a
    /// change of deck or voice breaks it off: the rest of that drag was not meant for what is now under the knobs.
    Q_INVOKABLE void beginGesture(QObject* control, const QString& key = {});
    Q_INVOKABLE void endGesture(QObject* control);
    Q_INVOKABLE bool isInGesture(QObject* control) const { return gestureOwner_ == control; }

    Q_INVOKABLE void undo();
    Q_INVOKABLE void redo();

signals:
    /// Of the presets or the selection.
    void changed();
    /// Of all that `scene` returns.
    void presetsChanged();
    /// The playhead has moved values of `preset`. If it moves a switch, `changed` is emitted in its place.
    void curvesMoved();
    void historyChanged();
    void capturesNeeded();
    void previewEnded();
    /// Just before the step with that name is done again.
    void redoing(const QString& name);
    /// Of a gesture that has a key.
    void gestureBegan(const QString& key);
    void gestureEnded(const QString& key);

private:
    class Step;

    std::optional<State> edited(const State& from, const QString& name, const Change& change);
    void shareDryOff(State& next);
    std::function<void()> captureNotifier();
    void breakGesture();
    void selectionChanged();
    void updateHeardPreset();
    void show(State state);

    Notices& notices_;
    State state_;
    std::vector<int> selection_{0}; ///< of `state_`
    std::optional<Preset> heard_;   ///< while a curve or a held value makes it differ from the state's
    double playheadSeconds_ = 0;
    std::array<std::map<VoiceId, HeldSound>, 2> passingSounds_;
    Writer writer_;
    std::vector<Touch> heldValues_;
    int heldDeck_ = 0;
    SharedSequence unheldSequence_; ///< that deck's, without the lanes of those values
    std::optional<State> beforePreview_;
    QString previewName_;
    int sampleRate_ = 48'000;
    int gestures_ = 0;
    QPointer<QObject> gestureOwner_;
    QString gestureKey_;
    QUndoStack history_;
    QTimer capturesComplete_; ///< Makes one notification of those of many voices.
    bool hosted_ = false;
    std::optional<double> otherDryDb_; ///< what the other deck had before this gesture turned Dry off
};

} // namespace spectrail::ui
