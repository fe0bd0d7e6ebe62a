#pragma once

#include "app/midi/DeckSwitch.h"
#include "app/ui/models/Document.h"
#include "app/ui/models/Reverb.h"

#include <QObject>
#include <QString>
#include <QTimer>

#include <array>
#include <vector>

namespace spectrail::ui {

/// Plays the document: hands it to the reverb, and holds the controls that act on A and B as wholes.
class Decks : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.decks.")
    /// From A at 0 to B at 1. The knobs follow the deck that is louder.
    Q_PROPERTY(double crossfade READ crossfade WRITE setCrossfade NOTIFY changed)
    Q_PROPERTY(bool levelMatch MEMBER levelMatch_ NOTIFY changed)
    Q_PROPERTY(bool bypass MEMBER bypass_ NOTIFY changed)
    /// Whether the envelope-gram shows all voices, or only the selected one.
    Q_PROPERTY(bool watchAll MEMBER watchAll_ NOTIFY changed)
    /// Of all voices of the present deck. Releasing either leaves those voices as they are that had it of their own.
    Q_PROPERTY(bool frozen READ frozen WRITE setFrozen NOTIFY changed)
    Q_PROPERTY(bool gateClosed READ gateClosed WRITE setGateClosed NOTIFY changed)
    /// Such as "B -3.2 dB": the trim that level matching applies.
    Q_PROPERTY(QString matchText MEMBER matchText_ NOTIFY matchTextChanged)

public:
    Decks(Document& document, Reverb& reverb);

    double crossfade() const { return crossfade_; }
    void setCrossfade(double crossfade);
    bool frozen() const;
    void setFrozen(bool frozen);
    bool gateClosed() const;
    void setGateClosed(bool closed);

    /// Hears that deck alone, and puts it under the knobs.
    Q_INVOKABLE void switchTo(int deck);
    Q_INVOKABLE void copyToOther();
    /// It drops the held sounds too, as a step of the history.
    Q_INVOKABLE void panic();
    Q_INVOKABLE void playKey(int note, bool down);

    /// Around a drag of the crossfader. It is not the document's gesture, which a change of deck would break off.
    Q_INVOKABLE void holdCrossfader(bool held);

    /// Nothing is sent to the reverb before this, or before a report has brought presets.
    void start() { sending_ = true; }
    void follow(const Report& report);

signals:
    void changed();
    void matchTextChanged();
    void played(const spectrail::Event& key);

private:
    Scene::Watch watch() const;
    void followDocument();
    void keepSendAllWet();
    void adoptPresets(const Report& report);
    void applyOutsideChange(const OutsideChange& change);
    void sendBlend();
    void sendScene();
    Scene scene() const;
    void applyCaptures(const std::vector<Capture>& captures);

    Document& document_;
    Reverb& reverb_;
    bool sending_ = false;
    double crossfade_ = 0;
    bool levelMatch_ = false;
    bool bypass_ = false;
    bool watchAll_ = false;
    int epoch_ = 0;
    std::array<DeckSwitches, 2> switches_;
    Scene::Watch sentWatch_;
    QString matchText_;
    QTimer dryFade_;              ///< runs while a deck's dry signal fades out, and holds the crossfade back
    bool bothWereAllWet_ = false; ///< since both last had a dry signal; if one has it now, the user has turned it up
};

} // namespace spectrail::ui
