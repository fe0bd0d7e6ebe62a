#include "app/ui/models/Trash.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QStandardPaths>

#include <filesystem>
#include <string>
#include <system_error>

namespace spectrail::ui {

void trashFile(const Path& file) {
    const auto refusal = [&](const std::string& cause) {
        return Error("Cannot move " + inQuotes(file.filename()) + " to the trash, so it stays: " + cause + ".");
    };
    // If Qt cannot make this folder, it uses the working directory as the trash and reports success.
    const QDir data(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation));
    data.mkpath(".");
    data.mkdir("Trash", QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    if (!QFileInfo(data, "Trash").isDir())
        throw refusal(inQuotes(data.filePath("Trash").toStdString()) + " cannot be made");
    if (QFile moved(file); !moved.moveToTrash())
        throw refusal(moved.errorString().toStdString());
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
