#include "app/ui/models/LibraryScan.h"

#include "engine/base/Threads.h"

namespace spectrail::ui {

LibraryScan::LibraryScan(PresetIndex& index, Notices& notices) : index_(index), names_(notices), summaries_(notices) {}

void LibraryScan::start() {
    const auto summarise = [this, outdated = request_.begin()]() -> Background::Finish {
        rankThisThread(3600);
        index_.summarise(outdated, [this] { emit progressed(); });
        return {};
    };
    names_.run([this, summarise]() -> Background::Finish {
        index_.refresh();
        return [this, summarise] {
            emit progressed();
            summaries_.run(summarise);
        };
    });
}

} // namespace spectrail::ui
