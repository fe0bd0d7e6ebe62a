#pragma once

#include "app/midi/MidiMap.h"
#include "app/ui/models/Decks.h"
#include "app/ui/models/RelativeMove.h"
#include "app/ui/models/Takes.h"
#include "engine/model/Parameter.h"

#include <QObject>
#include <QString>
#include <QStringList>
#include <QTimer>
#include <QVariantMap>

#include <map>
#include <mutex>
#include <optional>
#include <string>

namespace spectrail::ui {

/// Lets MIDI do what the mouse does: a learnt controller turns the knob of the selected voice, and can be undone.
/// Targets are those of MidiBinding.
class MidiLearn : public QObject, private MidiTargets {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.midi.")
    /// Each as bindingText gives it.
    Q_PROPERTY(QStringList bindings READ bindings WRITE setBindings NOTIFY changed)
    /// By target, such as "CC 74, channel 1".
    Q_PROPERTY(QVariantMap labels READ labels NOTIFY changed)
    /// What the user is to do, while a binding is being learnt.
    Q_PROPERTY(QString prompt MEMBER prompt_ NOTIFY changed)

public:
    MidiLearn(Document& document, Decks& decks, Takes& takes, Session& session, Notices& notices);

    QStringList bindings() const { return toQStringList(map_.bindings(), bindingText); }
    void setBindings(const QStringList& texts);
    QVariantMap labels() const;

    /// `name` is the target's label in the window.
    Q_INVOKABLE void learn(const QString& target, const QString& name);
    Q_INVOKABLE void cancel();
    Q_INVOKABLE void forget(const QString& target);

    /// Any thread. A note goes straight to the engine, however busy the window is.
    void receive(const MidiMessage& message);

signals:
    void changed();
    /// Of a key, a pedal or a wheel. Any thread emits it.
    void played(const spectrail::Event& event);

private:
    std::optional<double> positionOf(const std::string& target) const override;
    void moveTo(const std::string& target, double position) override;
    void play(const Event& event) override;

    void handle(const MidiMessage& message);
    void turn(const Parameter& parameter, double position);

    Document& document_;
    Decks& decks_;
    Takes& takes_;
    Session& session_;
    Notices& notices_;
    MidiMap map_;
    std::mutex copyMutex_;
    MidiMap copy_; ///< for `receive`
    QString prompt_;
    QString learningName_;
    std::map<std::string_view, RelativeMove> moves_; ///< by key
    QTimer pause_;
};

} // namespace spectrail::ui
