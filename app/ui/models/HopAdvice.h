#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/Reverb.h"

#include <QObject>
#include <QString>

#include <optional>

namespace spectrail::ui {

/// When the size has been raised so far that the tail comes late or costs too much, offers a hop that this machine
/// can play, and a short window where that would be quicker still. It says what each gives and costs.
/// It also offers the shorter hop that purity needs.
class HopAdvice : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.hopAdvice.")
    /// Each is empty while there is no such offer.
    Q_PROPERTY(QString text READ text NOTIFY changed)
    Q_PROPERTY(QString action READ action NOTIFY changed)
    Q_PROPERTY(QString windowAction READ windowAction NOTIFY changed)

public:
    HopAdvice(Document& document, Reverb& reverb);

    QString text() const;
    QString action() const;
    QString windowAction() const;

    Q_INVOKABLE void accept();
    Q_INVOKABLE void acceptWindow();
    Q_INVOKABLE void decline();

signals:
    void changed();

private:
    using Offer = std::optional<VoiceParameters>;

    void consider();
    Offer betterHop(int playable) const;
    Offer hopForPurity(int playable) const;
    Offer shortWindow(int playable) const;
    void take(const QString& name, const Offer& offer);
    int voicesAlike() const;
    double loadOf(const VoiceParameters& voice) const;
    QString costOf(const VoiceParameters& voice) const;

    Document& document_;
    Reverb& reverb_;
    std::optional<LoadModel> model_; ///< measured when it is first needed
    Voice seen_;
    Offer hopOffer_;
    Offer windowOffer_;
};

} // namespace spectrail::ui
