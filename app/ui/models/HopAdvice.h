#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/Reverb.h"

namespace spectrail::ui {

/// When the size has been raised so far that the tail comes late or costs too much, offers a hop that this machine
/// can play, and says what it costs.
class HopAdvice : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.hopAdvice.")
    /// Empty while there is no offer.
    Q_PROPERTY(QString text READ text NOTIFY changed)
    Q_PROPERTY(QString action READ action NOTIFY changed)

public:
    HopAdvice(Document& document, Reverb& reverb);

    QString text() const;
    QString action() const;

    Q_INVOKABLE void accept();
    Q_INVOKABLE void decline();

signals:
    void changed();

private:
    void consider();
    int voicesAlike() const;
    double loadAt(int hop) const;

    Document& document_;
    Reverb& reverb_;
    std::optional<LoadModel> model_; ///< measured when it is first needed
    Voice seen_;
    std::optional<int> offer_;
};

} // namespace spectrail::ui
