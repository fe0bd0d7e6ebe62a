#pragma once

#include "app/audio/render/Render.h"
#include "app/ui/models/RenderTask.h"
#include "app/ui/models/Speed.h"
#include "app/ui/models/Takes.h"
#include "app/ui/models/Transport.h"

#include <QObject>
#include <QString>
#include <QStringList>

#include <optional>
#include <string>

namespace spectrail::ui {

/// Renders the loaded file through the present preset into the take folder, while the sound plays on.
class Exporter : public spectrail::ui::RenderTask { // in full, for qmllint
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.exporter.")
    Q_PROPERTY(QStringList formats READ formats CONSTANT)
    /// An index into `formats`.
    Q_PROPERTY(int format MEMBER format_ NOTIFY settingsChanged)
    Q_PROPERTY(bool stems MEMBER stems_ NOTIFY settingsChanged)
    Q_PROPERTY(bool normalize MEMBER normalize_ NOTIFY settingsChanged)
    /// Whether to keep to the region, while the source has one.
    Q_PROPERTY(bool regionOnly MEMBER regionOnly_ NOTIFY settingsChanged)
    /// How long a still source lasts, as typed.
    Q_PROPERTY(QString stillLength MEMBER stillLength_ NOTIFY settingsChanged)

public:
    Exporter(Document& document, Transport& transport, const Speed& speed, Takes& takes, Notices& notices);
    ~Exporter() override { abandon(); }

    static QStringList formats();

    /// The present preset with the choices that a batch shares, and no paths. Nothing if one is wrong,
    /// which is then shown.
    std::optional<RenderJob> chosenJob() const;
    std::string extension() const;
    bool withStems() const { return stems_; }

    Q_INVOKABLE QString suggestedName() const;
    /// A name that is taken gets a number.
    Q_INVOKABLE void start(const QString& name);
    /// Back to stereo and forwards, unless an export is running.
    Q_INVOKABLE void forgetChoices();

private:
    Document& document_;
    Transport& transport_;
    const Speed& speed_;
    Takes& takes_;
    Notices& notices_;
    int format_ = 0;
    bool stems_ = false;
    bool normalize_ = false;
    bool regionOnly_ = true;
    QString stillLength_ = "20 s";
};

} // namespace spectrail::ui
