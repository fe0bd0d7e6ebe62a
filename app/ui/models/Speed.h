#pragma once

#include "app/audio/live/FilePlayer.h"
#include "app/ui/models/Notices.h"

#include <QObject>
#include <QString>
#include <QStringList>
#include <QtQml/qqmlregistration.h>

#include <cstdint>
#include <functional>

namespace spectrail::ui {

/// The stretch of the file that plays.
class Speed : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.speed.")
    Q_PROPERTY(bool stretched READ isStretched NOTIFY changed)
    Q_PROPERTY(bool still READ isStill NOTIFY changed)
    /// "Normal", "8× slower" or "Still".
    Q_PROPERTY(QString text READ text NOTIFY changed)
    /// For the saved state: the factor or "still", and then "key=value" for each key.
    Q_PROPERTY(QStringList settings READ settings WRITE setSettings NOTIFY changed)

public:
    Speed(FilePlayer& player, Notices& notices) : player_(player), notices_(notices) {}

    const Stretch& stretch() const { return stretch_; }
    bool isStretched() const { return stretch_.acts(); }
    bool isStill() const { return stretch_.isStill(); }
    QString text() const;
    QStringList settings() const;
    void setSettings(const QStringList& settings);

    /// Gives the stretch the noise that it has in an export through that preset.
    void useSeedOf(const Preset& preset);

    /// If `change` throws, the message is shown and nothing changes.
    void edit(const std::function<void(Stretch&)>& change);

signals:
    void changed();

private:
    FilePlayer& player_;
    Notices& notices_;
    Stretch stretch_;
    std::int64_t seed_ = stretchSeedFor({});
};

/// "8", "8×", "1/8", "normal" or "still". Throws Error.
double parseSpeed(const QString& text);

} // namespace spectrail::ui
