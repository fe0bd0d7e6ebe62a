#include "app/audio/live/TakeFile.h"

#include "app/system/Machine.h"

#include <QDateTime>
#include <QDir>

#include <unistd.h>

namespace spectrail {

TakeFile::TakeFile(const Path& path, const AudioFormat& format, int sampleRate, std::vector<Path> refuges)
    : path_(path), refuges_(std::move(refuges)), file_(File::create(path)) {
    try {
        writer_.emplace(file_, path, format, sampleRate);
    } catch (const Error&) {
        unlink(path.c_str());
        throw;
    }
    writer_->keepHeaderCurrent();
}

void TakeFile::write(ConstStereoView block) {
    writer_->write(block);
    if (file_.isUnlinked())
        throw Error(inQuotes(path_) + " or its folder was deleted.");
}

void TakeFile::finish() {
    writer_->close();
    if (!file_.isUnlinked())
        fdatasync(file_.descriptor());
    else if (std::ranges::none_of(refuges_, [this](const Path& folder) { return copyTo(folder); }))
        throw Error(inQuotes(path_) + " was deleted, and no other folder would take a copy.");
}

bool TakeFile::copyTo(const Path& folder) {
    try {
        makeFolder(folder);
        const Path target = unusedPath(folder, path_.stem().string(), path_.extension().string());
        PendingFile rescued(target, false);
        std::vector<char> bytes(1 << 20);
        for (std::int64_t at = 0, count = 0; (count = file_.readAt(at, bytes.data(), std::ssize(bytes))) > 0;
             at += count)
            if (rescued.file().writeAt(at, bytes.data(), count) != 0)
                return false;
        rescued.commit();
        path_ = target;
        return true;
    } catch (const Error&) {
        return false;
    }
}

std::vector<Path> usualRefuges() {
    return {defaultTakeFolder(), QDir::tempPath().toStdString()};
}

Path datedTakePath(const Path& folder, const std::string& label, std::string_view extension) {
    makeFolder(folder);
    const std::string now = QDateTime::currentDateTime().toString("yyyy-MM-dd HH.mm.ss").toStdString();
    return unusedPath(folder, "Spectrail " + now + " " + safeFileStem(label), extension);
}

} // namespace spectrail
