#include "app/plugin/Workers.h"

#include "engine/base/Threads.h"

#include <chrono>
#include <utility>

#include <fftw3.h>

namespace spectrail::plugin {

std::shared_ptr<Workers> Workers::shared() {
    static std::mutex mutex;
    static std::weak_ptr<Workers> running;
    static std::once_flag plannerLocked;
    std::call_once(plannerLocked, fftwf_make_planner_thread_safe); // other plug-ins plan too, and know no lock of ours

    const std::scoped_lock lock(mutex);
    std::shared_ptr<Workers> workers = running.lock();
    if (!workers)
        running = workers = std::make_shared<Workers>();
    return workers;
}

Workers::Workers() : thread_([this](const std::stop_token& stop) { run(stop); }) {}

void Workers::add(const void* owner, std::function<void()> chore) {
    const std::scoped_lock lock(choresMutex_);
    chores_[owner] = std::move(chore);
}

void Workers::remove(const void* owner) {
    const std::scoped_lock lock(choresMutex_);
    chores_.erase(owner);
}

void Workers::wake() {
    const std::scoped_lock lock(wakeMutex_);
    isWoken_ = true;
    woken_.notify_one();
}

void Workers::run(const std::stop_token& stop) {
    nameThisThread("spectrail");
    while (!stop.stop_requested()) {
        {
            std::unique_lock lock(wakeMutex_);
            woken_.wait_for(lock, stop, std::chrono::milliseconds(100), [this] { return isWoken_; });
            isWoken_ = false;
        }
        const std::scoped_lock lock(choresMutex_);
        for (const auto& [owner, chore] : chores_)
            chore();
    }
}

} // namespace spectrail::plugin
