#pragma once

#include "app/ui/models/Notices.h"

#include <QObject>
#include <QThreadPool>

#include <atomic>
#include <functional>
#include <memory>

namespace spectrail::ui {

/// Runs slow work in order on one thread of its own, and waits for it when destroyed.
class Background : public QObject {
public:
    /// The work returns this function, which then runs on the window's thread.
    using Finish = std::function<void()>;

    explicit Background(Notices& notices);

    /// What `work` throws is shown. `always` runs on the window's thread at the end, in either case.
    void run(std::function<Finish()> work, Finish always = {});

    /// Blocks until all the work has run. Any thread may call.
    void wait() { pool_.waitForDone(); }

private:
    Notices& notices_;
    QThreadPool pool_;
};

/// Cancels slow work once a later request has begun, or once this object is destroyed. So declare it after the
/// Background that waits for the work.
class LatestRequest {
public:
    /// Any thread may call it, and it may outlive the LatestRequest.
    using IsOutdated = std::function<bool()>;

    LatestRequest() = default;
    LatestRequest(const LatestRequest&) = delete;
    LatestRequest& operator=(const LatestRequest&) = delete;
    ~LatestRequest() { ++*latest_; }

    IsOutdated begin() {
        return [latest = latest_, number = ++*latest_] { return *latest != number; };
    }

private:
    std::shared_ptr<std::atomic<int>> latest_ = std::make_shared<std::atomic<int>>(0);
};

} // namespace spectrail::ui
