#pragma once

#include "app/ui/models/Background.h"
#include "app/ui/models/Document.h"
#include "app/ui/models/TakeList.h"

#include <QObject>
#include <QString>
#include <QUrl>

#include <memory>
#include <string>

namespace spectrail::ui {

/// Recording into the take folder.
class Takes : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.takes.")
    Q_PROPERTY(bool recording READ recording WRITE setRecording NOTIFY recordingChanged)
    Q_PROPERTY(int seconds MEMBER seconds_ NOTIFY recordingChanged)
    Q_PROPERTY(QString folder MEMBER folder_ NOTIFY settingsChanged)
    /// Takes have 24 bits, in FLAC or else in WAV.
    Q_PROPERTY(bool flac MEMBER flac_ NOTIFY settingsChanged)
    Q_PROPERTY(spectrail::ui::TakeList* list READ list CONSTANT)

public:
    Takes(Document& document, Session& session, Notices& notices);

    bool recording() const { return recording_; }
    void setRecording(bool recording);
    Path folder() const { return folder_.toStdString(); }
    TakeList* list() { return &list_; }

    Q_INVOKABLE void chooseFolder(const QUrl& folder);
    Q_INVOKABLE void saveLastMinute();
    Q_INVOKABLE void refresh() { list_.show(folder_); }

    void tick();

    /// Ends a take, and waits until it and a last minute are whole on the disk. Any thread may call.
    void finishFiles();

signals:
    void recordingChanged();
    void settingsChanged();

private:
    int rateForNewTake() const;
    std::unique_ptr<TakeFile> newTake(const std::string& label, int sampleRate) const;
    void announce(const Take& take);

    Document& document_;
    Session& session_;
    Notices& notices_;
    bool recording_ = false;
    int seconds_ = 0;
    QString folder_;
    bool flac_ = false;
    TakeList list_;
    Background background_;
};

} // namespace spectrail::ui
