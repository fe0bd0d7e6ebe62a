#pragma once

#include "app/audio/render/Render.h"
#include "app/ui/models/Speed.h"
#include "app/ui/models/Takes.h"
#include "app/ui/models/Transport.h"

#include <QObject>
#include <QString>
#include <QStringList>

#include <atomic>
#include <optional>
#include <string>

namespace spectrail::ui {

/// Renders the loaded file through the present preset into the take folder, while the sound plays on.
class Exporter : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.exporter.")
    Q_PROPERTY(bool busy MEMBER busy_ NOTIFY progressChanged)
    Q_PROPERTY(double progress READ progress NOTIFY progressChanged)
    Q_PROPERTY(QStringList formats READ formats CONSTANT)
    /// An index into `formats`.
    Q_PROPERTY(int format MEMBER format_ NOTIFY settingsChanged)
    /// As RenderJob::layout. This and `reverse` hold for one export only.
    Q_PROPERTY(QString layout MEMBER layout_ NOTIFY settingsChanged)
    Q_PROPERTY(bool stems MEMBER stems_ NOTIFY settingsChanged)
    Q_PROPERTY(bool normalize MEMBER normalize_ NOTIFY settingsChanged)
    Q_PROPERTY(bool reverse MEMBER reverse_ NOTIFY settingsChanged)
    /// Whether to keep to the region, while the source has one.
    Q_PROPERTY(bool regionOnly MEMBER regionOnly_ NOTIFY settingsChanged)
    /// How long a still source lasts, as typed.
    Q_PROPERTY(QString stillLength MEMBER stillLength_ NOTIFY settingsChanged)

public:
    Exporter(Document& document, Transport& transport, const Speed& speed, Takes& takes, Notices& notices);
    ~Exporter() override;

    double progress() const { return progress_; }
    static QStringList formats();

    /// The present preset with the choices that a batch shares, and no paths. Nothing if one is wrong,
    /// which is then shown.
    std::optional<RenderJob> chosenJob() const;
    std::string extension() const;
    bool withStems() const { return stems_; }

    Q_INVOKABLE QString suggestedName() const;
    /// A name that is taken gets a number.
    Q_INVOKABLE void start(const QString& name);
    Q_INVOKABLE void cancel() { cancelled_ = true; }
    /// Back to stereo and forwards, unless an export is running.
    Q_INVOKABLE void forgetChoices();

    /// Cancels, and waits until the unfinished files are gone. Any thread may call.
    void abandon();

    void tick();

signals:
    void progressChanged();
    void settingsChanged();
    void finished();

private:
    Document& document_;
    Transport& transport_;
    const Speed& speed_;
    Takes& takes_;
    Notices& notices_;
    bool busy_ = false;
    int format_ = 0;
    QString layout_ = "stereo";
    bool stems_ = false;
    bool normalize_ = false;
    bool reverse_ = false;
    bool regionOnly_ = true;
    QString stillLength_ = "20 s";
    std::atomic<double> progress_ = 0;
    std::atomic<bool> cancelled_ = false;
    Background background_;
};

} // namespace spectrail::ui
