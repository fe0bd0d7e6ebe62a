#pragma once

#include "engine/tail/Backend.h"

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>

namespace spectrail {

/// A GPU is there but cannot be trusted, which the user must be told.
class GpuFault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws std::runtime_error with the reason why there is no GPU, or GpuFault. It may run on after its owner has gone,
/// so it must own all that it uses.
using GpuStarter = std::function<std::unique_ptr<Backend>()>;

/// Makes the calls that CUDA gives no time limit, and that can take seconds or hang: starting the device, and building
/// and destroying processors. They run one after another on a thread of their own, which is abandoned if it hangs.
/// Any thread but the audio thread may call.
class GpuThread {
public:
    struct Status {
        bool isStarted = false;
        std::string name;     ///< of the device, once it is started
        std::string whyNoGpu; ///< if it cannot be started
        std::string failure;  ///< if it cannot be trusted, or has hung

        bool isRuledOut() const { return !whyNoGpu.empty() || !failure.empty(); }
    };

    /// A processor that is being built. The other members may be used once `isDone` is true.
    struct Order {
        std::atomic<bool> isDone = false;
        std::atomic<bool> isWithdrawn = false;
        std::unique_ptr<TailProcessor> processor; ///< null if it could not be built
        std::string refusal;                      ///< why not
    };

    /// Nothing runs yet. A call that takes longer than `limitSeconds` counts as a failure of the device.
    GpuThread(GpuStarter starter, double limitSeconds);
    /// With a device that is started already.
    GpuThread(std::unique_ptr<Backend> gpu, double limitSeconds);
    /// Waits until the device's memory is released, but hardly at all for a start or a build that is still under way.
    ~GpuThread();

    /// Starts the device, unless it has been started, and waits for that.
    void start();

    /// Starts the device too, if need be. It does not wait.
    std::shared_ptr<Order> order(const GroupShape& shape);

    /// Returns when the order is done, the device has failed, `isCancelled` returns true, or one call has been running
    /// for `patienceSeconds`. So of several orders behind a slow call, only the first waits.
    void await(const Order& order, double patienceSeconds, const std::function<bool()>& isCancelled) const;

    /// Takes an order back, done or not, and destroys its processor on the thread. It waits for that as `await` does,
    /// but never behind a start or a build.
    void withdraw(std::shared_ptr<Order> order, double patienceSeconds);

    /// No processor is built after this.
    void fail(const std::string& cause);

    Status status() const;

    /// The device's Backend::hostBytes, or before it is started a guess.
    std::uint64_t hostBytes(const GroupShape& shape) const;

    /// Whether a thread of this process has outlived its owner and is still within a call.
    static bool isAnyAbandoned();

private:
    struct Shared;

    std::shared_ptr<Shared> shared_;
    std::thread thread_;
};

} // namespace spectrail
