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
    /// Whether to render only the region, if the source has one.
    Q_PROPERTY(bool regionOnly MEMBER regionOnly_ NOTIFY settingsChanged)
    /// How long a still source lasts, as typed.
    Q_PROPERTY(QString stillLength MEMBER stillLength_ NOTIFY settingsChanged)

public:
    Exporter(Document& document, Transport& transport, const Speed& speed, Takes& takes, Notices& notices);
    ~Exporter() override { abandon(); }

    static QStringList formats();

    /// Returns a job with the present preset and the choices that a batch shares, but no paths. If a choice is invalid,
    /// shows why and returns nothing.
    std::optional<RenderJob> chosenJob() const;
    std::string extension() const;
    bool withStems() const { return stems_; }

    Q_INVOKABLE QString suggestedName() const;
    /// If a file of that name exists, a number is added.
    Q_INVOKABLE void start(const QString& name);
    /// Resets the layout to stereo and turns reverse off, unless an export is running.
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
