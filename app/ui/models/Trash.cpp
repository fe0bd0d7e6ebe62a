#include "app/ui/models/Trash.h"

#include <QDir>
#include <QFile>
#include <QStandardPaths>

#include <filesystem>
#include <system_error>

namespace spectrail::ui {

void trashFile(const Path& file) {
    QDir().mkpath(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation)); // which holds the trash
    if (QFile moved(file); !moved.moveToTrash())
        throw Error("Cannot move " + inQuotes(file.filename()) +
                    " to the trash, so it stays: " + moved.errorString().toStdString() + ".");
}

void trashOrSetAside(const Path& file) {
    try {
        trashFile(file);
    } catch (const Error&) {
        std::error_code problem;
        std::filesystem::rename(file, unusedPath(file.parent_path(), file.stem().string(), ".old"), problem);
        if (problem)
            throw;
    }
}

} // namespace spectrail::ui
