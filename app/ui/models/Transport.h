#pragma once

#include "app/audio/files/Overview.h"
#include "app/audio/render/Render.h"
#include "app/ui/models/Background.h"

#include <QObject>
#include <QString>
#include <QStringList>
#include <QUrl>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace spectrail::ui {

/// The source: a file with its playhead and loop, or the live input.
class Transport : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.transport.")
    Q_PROPERTY(bool liveInput READ liveInput WRITE setLiveInput NOTIFY changed)
    Q_PROPERTY(bool monitoring READ monitoring WRITE setMonitoring NOTIFY changed)
    Q_PROPERTY(bool playing READ playing WRITE setPlaying NOTIFY changed)
    Q_PROPERTY(bool looping MEMBER looping_ NOTIFY loopChanged)
    /// In seconds. An end of 0 is no region: the whole file loops.
    Q_PROPERTY(double loopStart MEMBER loopStart_ NOTIFY loopChanged)
    Q_PROPERTY(double loopEnd MEMBER loopEnd_ NOTIFY loopChanged)
    Q_PROPERTY(QString file READ file NOTIFY fileChanged)
    Q_PROPERTY(QString fileName READ fileName NOTIFY fileChanged)
    /// How the file's channels are heard: "" for all of them, "ambix", "fuma", or one or two tracks such as "1,3".
    Q_PROPERTY(QString channels MEMBER channels_ NOTIFY fileChanged)
    /// One for each channel of the file.
    Q_PROPERTY(QStringList trackNames MEMBER trackNames_ NOTIFY fileChanged)
    /// Those of "ambix" and "fuma" that the file could be, if it does not say.
    Q_PROPERTY(QStringList possibleLayouts MEMBER possibleLayouts_ NOTIFY fileChanged)
    Q_PROPERTY(double duration READ duration NOTIFY fileChanged)
    Q_PROPERTY(bool loading READ loading NOTIFY changed)
    Q_PROPERTY(double position MEMBER position_ NOTIFY positionChanged)
    Q_PROPERTY(QStringList recentFiles MEMBER recentFiles_ NOTIFY recentFilesChanged)
    Q_PROPERTY(QStringList demos READ demos CONSTANT)
    /// For a file dialog.
    Q_PROPERTY(QStringList nameFilters READ nameFilters CONSTANT)

public:
    Transport(Patchbay& bay, Notices& notices);

    bool liveInput() const { return bay_.liveInput; }
    void setLiveInput(bool live);
    bool monitoring() const { return bay_.monitoring; }
    void setMonitoring(bool monitoring);
    bool playing() const { return playing_; }
    void setPlaying(bool playing);
    QString file() const { return toQString(file_.string()); }
    QString fileName() const { return toQString(file_.filename().string()); }
    double duration() const { return overview_.seconds; }
    double position() const { return bay_.player.positionSeconds(); }
    bool loading() const { return loading_ > 0; }
    const std::vector<float>& peaks() const { return overview_.peaks; }
    const ChannelChoice& channelChoice() const { return choice_; }
    static QStringList demos();
    static QStringList nameFilters();
    std::optional<Region> region() const;

    /// A file that does not open leaves the present one as it is.
    Q_INVOKABLE void open(const QString& path);
    Q_INVOKABLE void openUrl(const QUrl& url);
    /// Sets the property `channels`, and plays on from the same position.
    Q_INVOKABLE void hearChannels(const QString& channels);
    /// Adds the track with that number to those that are heard, or removes it. A third replaces the first.
    Q_INVOKABLE void toggleTrack(int number);
    Q_INVOKABLE void playDemo(int demo);
    Q_INVOKABLE void seek(double seconds);
    /// In either order. A region too short to hear clears it.
    Q_INVOKABLE void setRegion(double from, double to);

    /// Opens the file of the last run with its loop region, or the first demo if that is gone.
    void resume(const Path& file);
    void followRename(const QString& from, const QString& to);

    void tick();

signals:
    void changed();
    void loopChanged();
    void fileChanged();
    void positionChanged();
    void recentFilesChanged();

private:
    enum class Occasion { Chosen, Demo, Resumed, OtherChannels };
    struct Loaded;

    void load(std::function<Path()> locate, Occasion occasion, const QString& channels = {});
    void adopt(Loaded& loaded, Occasion occasion);

    Patchbay& bay_;
    Notices& notices_;
    bool playing_ = false;
    bool shownMonitoring_ = false;
    bool looping_ = true;
    double loopStart_ = 0;
    double loopEnd_ = 0;
    double position_ = 0;
    Path file_;
    Overview overview_;
    QString channels_;
    ChannelChoice choice_;
    QStringList trackNames_;
    QStringList possibleLayouts_;
    QStringList recentFiles_;
    int loading_ = 0;
    Background background_;
    LatestRequest request_;
};

} // namespace spectrail::ui
