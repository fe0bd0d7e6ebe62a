#include "app/plugin/Workers.h"

#include "app/plugin/Entry.h"
#include "app/system/DesktopBus.h"
#include "engine/base/Threads.h"

#include <chrono>
#include <utility>

namespace spectrail::plugin {
namespace {

std::mutex runningMutex;
std::weak_ptr<Workers> runningWorkers;

} // namespace

std::shared_ptr<Workers> Workers::shared() {
    const std::scoped_lock lock(runningMutex);
    std::shared_ptr<Workers> workers = runningWorkers.lock();
    if (!workers)
        runningWorkers = workers = std::make_shared<Workers>();
    return workers;
}

void Workers::doChoresIfRunning() {
    std::unique_lock lock(runningMutex);
    const std::shared_ptr<Workers> workers = runningWorkers.lock();
    lock.unlock();
    if (workers)
        workers->doChores();
}

Workers::Workers() : thread_([this](const std::stop_token& stop) { run(stop); }) {
    // The host's limits are not ours to set. One whose audio thread has its priority from rtkit has met them.
    compute_.pool().tasks().priorities().setPetition([](pid_t thread, int priority) { askRtkit(thread, priority); });
}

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

void Workers::doChores() {
    const std::scoped_lock lock(choresMutex_);
    for (const auto& owned : chores_)
        orElse(false, [&] {
            owned.second();
            return true;
        });
}

void Workers::run(const std::stop_token& stop) {
    nameThisThread("spectrail");
    while (!stop.stop_requested()) {
        {
            std::unique_lock lock(wakeMutex_);
            woken_.wait_for(lock, stop, std::chrono::milliseconds(100), [this] { return isWoken_; });
            isWoken_ = false;
        }
        doChores();
    }
}

} // namespace spectrail::plugin
