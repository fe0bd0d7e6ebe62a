#pragma once

#include "engine/tail/GpuBackend.h"

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>

namespace spectrail {

/// A GPU is there but cannot be trusted, and the user must get a warning.
class GpuFault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws std::runtime_error with the reason why there is no GPU, or GpuFault. It may run on after its owner has gone,
/// so it must own all that it uses.
using GpuStarter = std::function<std::unique_ptr<GpuBackend>()>;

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
    struct Request {
        std::atomic<bool> isDone = false;
        std::atomic<bool> isCancelled = false;
        std::unique_ptr<GpuProcessor> processor; ///< null if it could not be built
        std::string refusal;                     ///< why not
    };

    /// Nothing runs yet. A call that takes longer than `limitSeconds` counts as a failure of the device.
    GpuThread(GpuStarter starter, double limitSeconds);
    /// With a device that is started already.
    GpuThread(std::unique_ptr<GpuBackend> gpu, double limitSeconds);
    /// Waits until the device's memory is released, but hardly at all for a start or a build that is still under way.
    ~GpuThread();

    /// Starts the device, unless it has been started, and waits for that.
    void start();

    /// Starts the device too, if need be. It does not wait.
    std::shared_ptr<Request> request(const GroupShape& shape);

    /// Returns when the request is done, the device has failed, `isCancelled` returns true, or one call has been
    /// running for `patienceSeconds`. So of several requests behind a slow call, only the first waits.
    void await(const Request& request, double patienceSeconds, const std::function<bool()>& isCancelled) const;

    /// Cancels a request, whether or not it is done, and destroys its processor on the thread. It waits for that as
    /// `await` does, but never behind a start or a build.
    void cancel(std::shared_ptr<Request> request, double patienceSeconds);

    /// No processor is built after this.
    void fail(const std::string& cause);

    Status status() const;

    /// The device's GpuBackend::hostBytes, or before it is started a guess.
    std::uint64_t hostBytes(const GroupShape& shape) const;

    /// Whether a thread of this process has outlived its owner and is still within a call.
    static bool isAnyAbandoned();

private:
    struct Shared;

    std::shared_ptr<Shared> shared_;
    std::thread thread_;
};

} // namespace spectrail
