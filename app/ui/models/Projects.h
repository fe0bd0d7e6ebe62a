#pragma once

#include "app/ui/models/Exporter.h"
#include "app/ui/models/RowModel.h"

#include <QObject>
#include <QString>
#include <QStringList>
#include <QTimer>
#include <QUrl>

#include <optional>
#include <string>

namespace spectrail::ui {

/// Opens and saves projects. It never asks whether to save: work that something replaces, or that no saved state holds,
/// is written to a folder of unsaved projects, which the list of recent ones shows.
class Projects : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.projects.")
    /// The file that Save writes. Empty if the project has none yet.
    Q_PROPERTY(QString file MEMBER file_ NOTIFY changed)
    /// Its copy in the folder of unsaved projects, if it has one.
    Q_PROPERTY(QString unsavedFile MEMBER unsavedFile_ NOTIFY changed)
    Q_PROPERTY(QString name READ name NOTIFY changed)
    /// Whether there is a file or a lane. Until then the window is used without a project.
    Q_PROPERTY(bool inUse READ isInUse NOTIFY changed)
    Q_PROPERTY(bool modified MEMBER modified_ NOTIFY changed)
    /// As fileStamp gave it when the file was last read or written.
    Q_PROPERTY(QString stamp MEMBER stamp_ NOTIFY changed)
    Q_PROPERTY(QStringList recentFiles MEMBER recentFiles_ NOTIFY changed)
    /// The recent and the unsaved projects, as of the last `refresh`. Roles: name, detail, path.
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)

public:
    Projects(Document& document, Transport& transport, Speed& speed, Exporter& exporter, Notices& notices);
    ~Projects() override { finish(); }

    QString name() const;
    bool isInUse() const { return !file_.isEmpty() || !unsavedFile_.isEmpty() || document_.hasSequence(); }
    RowModel* rows() { return &rows_; }

    /// Call this once the saved state has been restored. If that does not remember this window, unsaved work is written
    /// to the folder of unsaved projects as it changes.
    void start(bool isRemembered);
    /// Writes such work for the last time.
    void finish();

    /// A file that is refused leaves everything as it is.
    Q_INVOKABLE bool open(const QString& path);
    Q_INVOKABLE void openUrl(const QUrl& url) { open(url.toLocalFile()); }
    /// Keeps the source and the presets, and clears the rest.
    Q_INVOKABLE void startNew();
    /// Returns false if the project needs a name first, since it has no file or another program has changed that.
    Q_INVOKABLE bool save();
    /// `name` is as typed, with or without the extension. Returns whether the project was saved.
    Q_INVOKABLE bool saveAs(const QString& folder, const QString& name, bool overwrite);
    Q_INVOKABLE static bool exists(const QString& folder, const QString& name);
    /// That of the project, or else of its source, of the latest project, or of the takes.
    Q_INVOKABLE QString suggestedFolder() const;
    Q_INVOKABLE void refresh();

signals:
    void changed();

private:
    void follow();
    bool write(const Path& path, bool overwrite);
    void markSaved(const Path& path);
    /// Throws Error.
    void writeUnsaved();
    bool setUnsavedAside();

    Document& document_;
    Transport& transport_;
    Speed& speed_;
    Exporter& exporter_;
    Notices& notices_;
    QString file_;
    QString stamp_;
    bool modified_ = false;
    bool shownInUse_ = false;
    std::optional<Project> saved_; ///< Empty if it is not known.
    QStringList recentFiles_;
    RowModel rows_{{"name", "detail", "path"}};
    bool isRemembered_ = true;
    QString unsavedFile_;
    QTimer compareTimer_;
    QTimer unsavedTimer_;
};

} // namespace spectrail::ui
