#pragma once

#include "app/audio/live/FilePlayer.h"
#include "app/ui/models/Background.h"
#include "app/ui/models/Notices.h"
#include "app/ui/models/RowModel.h"

#include <QObject>
#include <QString>
#include <QtQml/qqmlregistration.h>

#include <functional>

namespace spectrail::ui {

/// The sound files in the take folder.
class TakeList : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.takes.list.")
    /// Newest first. Roles: name, length, detail, path.
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)
    /// The path of the one that is being heard, or nothing.
    Q_PROPERTY(QString heard MEMBER heard_ NOTIFY heardChanged)

public:
    /// `player` bypasses the reverb.
    TakeList(FilePlayer& player, Notices& notices);

    RowModel* rows() { return &rows_; }
    const QString& heard() const { return heard_; }
    bool isPlaying() const { return !heard_.isEmpty(); }

    void show(const QString& folder);
    /// The take that is being recorded, which must stay where it is. Empty for none.
    void protect(const Path& path) { recorded_ = path; }

    /// An empty path stops it.
    Q_INVOKABLE void hear(const QString& path, bool loops = false);
    /// The extension stays.
    Q_INVOKABLE void rename(const QString& path, const QString& name);
    Q_INVOKABLE void moveToTrash(const QString& path);
    Q_INVOKABLE void showInFolder(const QString& path);

    void tick();

signals:
    void heardChanged();
    void renamed(const QString& from, const QString& to);

private:
    void change(const QString& path, const std::function<void()>& action);

    FilePlayer& player_;
    Notices& notices_;
    QString folder_;
    Path recorded_;
    QString heard_;
    bool started_ = false; ///< whether the player has started on `heard_`
    RowModel rows_{{"name", "length", "detail", "path"}};
    Background background_;
    LatestRequest request_;
};

} // namespace spectrail::ui
