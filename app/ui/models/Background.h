#pragma once

#include "app/ui/models/Notices.h"

#include <QObject>
#include <QThreadPool>

#include <functional>

namespace spectrail::ui {

/// Runs slow work in order on one thread of its own, and waits for it when destroyed.
class Background : public QObject {
public:
    /// What the work leaves to be done on the window's thread.
    using Finish = std::function<void()>;

    explicit Background(Notices& notices);

    /// What `work` throws is shown. `always` runs on the window's thread at the end, in either case.
    void run(std::function<Finish()> work, Finish always = {});

private:
    Notices& notices_;
    QThreadPool pool_;
};

} // namespace spectrail::ui
