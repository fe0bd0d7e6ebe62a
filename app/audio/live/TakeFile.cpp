#include "app/audio/live/TakeFile.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace spectrail {

TakeFile::TakeFile(const Path& path, const AudioFormat& format, int sampleRate, std::vector<Path> rescueFolders,
                   bool overwrite, const Metadata& metadata)
    : path_(path), rescueFolders_(std::move(rescueFolders)), pending_(path, overwrite), file_(pending_.file()),
      writer_(file_, path, format, sampleRate, metadata), named_(!overwrite) {
    writer_.enableHeaderUpdates();
    if (named_)
        pending_.commit();
}

void TakeFile::write(ConstStereoView block) {
    writer_.write(block);
    if (!named_) {
        named_ = true;
        pending_.commit();
    }
    if (!file_.isAt(path_))
        throw Error(inQuotes(path_) + " or its folder was deleted or moved.");
}

void TakeFile::finish() {
    writer_.close();
    if (!named_ || file_.isAt(path_))
        file_.flush();
    else if (std::ranges::none_of(rescueFolders_, [this](const Path& folder) { return copyTo(folder); }))
        throw Error(inQuotes(path_) + " is gone, and no other folder would take a copy.");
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
    return {defaultTakeFolder(), temporaryFolder()};
}

Path datedTakePath(const Path& folder, const std::string& label, std::string_view extension) {
    makeFolder(folder);
    const std::string now = localTimeText("%Y-%m-%d %H.%M.%S");
    return unusedPath(folder, "Spectrail " + now + " " + safeFileStem(label), extension);
}

} // namespace spectrail
