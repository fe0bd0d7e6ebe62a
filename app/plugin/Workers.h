#pragma once

#include "app/compute/Compute.h"

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <thread>

namespace spectrail::plugin {

/// What all instances of one format share: the back end, its pool, and the engines' control thread.
class Workers {
public:
    /// The first caller starts them, and they end with the last owner.
    static std::shared_ptr<Workers> shared();

    /// Runs all chores on the caller's thread, unless no instance has started the workers.
    static void doChoresIfRunning();

    Workers();

    Compute& compute() { return compute_; }

    /// The control thread calls `chore` several times a second, and soon after each `wake`.
    void add(const void* owner, std::function<void()> chore);
    /// Waits until the chore is not running.
    void remove(const void* owner);
    void wake();

private:
    /// A chore that throws is tried again the next time.
    void doChores();
    void run(const std::stop_token& stop);

    Compute compute_{{.live = true}};
    std::mutex choresMutex_;
    std::map<const void*, std::function<void()>> chores_;
    std::mutex wakeMutex_;
    std::condition_variable_any woken_;
    bool isWoken_ = false;
    std::jthread thread_;
};

} // namespace spectrail::plugin
