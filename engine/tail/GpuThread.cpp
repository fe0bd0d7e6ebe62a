#include "engine/tail/GpuThread.h"

#include "engine/base/Threads.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <utility>

namespace spectrail {
namespace {

// The longest waits for one call whose result nobody needs.
constexpr double preparingSeconds = 0.2;
constexpr double releasingSeconds = 10;

std::atomic<int> abandonedThreads = 0;

} // namespace

/// What the thread still needs after it has been abandoned.
struct GpuThread::Shared {
    using Clock = std::chrono::steady_clock;

    /// It has no request if it only starts the device, and no shape if it destroys the request's processor.
    struct Job {
        std::shared_ptr<Request> request;
        std::optional<GroupShape> shape;

        bool prepares() const { return !request || shape; }
    };

    void run() {
        nameThisThread("gpu set-up");
        std::unique_lock lock(mutex);
        for (;;) {
            changed.wait(lock, [this] { return isClosing || !jobs.empty(); });
            busySince = Clock::now();
            if (jobs.empty())
                break;
            const Job& job = jobs.front(); // it stays valid while others are added
            lock.unlock();
            if (job.prepares())
                startOnce();
            if (job.shape)
                build(*job.request, *job.shape);
            else if (job.request)
                job.request->processor.reset();
            lock.lock();
            jobs.pop_front();
            busySince.reset();
            changed.notify_all();
        }
        lock.unlock();
        gpu.reset();
        lock.lock();
        hasEnded = true;
        abandonedThreads -= isAbandoned ? 1 : 0;
        changed.notify_all();
    }

    void startOnce() {
        if (!starter)
            return;
        const GpuStarter once = std::exchange(starter, nullptr);
        try {
            adopt(once());
        } catch (const GpuFault& fault) {
            const std::scoped_lock lock(mutex);
            status.failure = fault.what();
        } catch (const std::exception& error) {
            const std::scoped_lock lock(mutex);
            status.whyNoGpu = error.what();
        }
    }

    void adopt(std::unique_ptr<GpuBackend> started) {
        const std::scoped_lock lock(mutex);
        gpu = std::move(started);
        status.isStarted = true;
        status.name = gpu->description();
    }

    void build(Request& request, const GroupShape& shape) {
        std::unique_lock lock(mutex);
        const bool isWanted = !status.isRuledOut() && !request.isCancelled;
        lock.unlock();
        try {
            if (isWanted)
                request.processor = gpu->makeGpuProcessor(shape);
        } catch (const std::exception& error) {
            request.refusal = error.what();
        }
        request.isDone = true;
    }

    void add(Job job) {
        const std::scoped_lock lock(mutex);
        jobs.push_back(std::move(job));
        changed.notify_all();
    }

    // The rest need the lock.

    bool isPreparing() const { return !jobs.empty() && jobs.front().prepares(); }

    double busySeconds() const {
        return busySince ? std::chrono::duration<double>(Clock::now() - *busySince).count() : 0;
    }

    /// A call that hangs cannot report that, so whoever asks for the status looks at the clock.
    const Status& checkedStatus() {
        if (busySeconds() > limitSeconds && status.failure.empty())
            status.failure = std::string(status.isStarted ? "planning or freeing memory" : "starting CUDA") +
                             ": no answer within " + formatExact(limitSeconds) + " s";
        return status;
    }

    template <class Condition>
    void waitUntil(std::unique_lock<std::mutex>& lock, const Condition& holds) {
        while (!holds())
            changed.wait_for(lock, std::chrono::milliseconds(10));
    }

    GpuStarter starter; ///< the thread's
    double limitSeconds = 0;

    std::mutex mutex;
    std::condition_variable changed;
    std::unique_ptr<GpuBackend> gpu;
    Status status;
    std::deque<Job> jobs; ///< the first is running
    std::optional<Clock::time_point> busySince;
    bool isClosing = false;
    bool hasEnded = false;
    bool isAbandoned = false;
};

GpuThread::GpuThread(GpuStarter starter, double limitSeconds) : shared_(std::make_shared<Shared>()) {
    shared_->starter = std::move(starter);
    shared_->limitSeconds = limitSeconds;
    thread_ = std::thread([shared = shared_] { shared->run(); });
}

GpuThread::GpuThread(std::unique_ptr<GpuBackend> gpu, double limitSeconds) : GpuThread(GpuStarter(), limitSeconds) {
    shared_->adopt(std::move(gpu));
}

GpuThread::~GpuThread() {
    Shared& shared = *shared_;
    std::unique_lock lock(shared.mutex);
    shared.isClosing = true;
    shared.changed.notify_all();
    shared.waitUntil(lock, [&] {
        return shared.hasEnded || shared.busySeconds() > (shared.isPreparing() ? preparingSeconds : releasingSeconds);
    });
    if (shared.hasEnded) {
        lock.unlock();
        thread_.join();
        return;
    }
    shared.isAbandoned = true;
    ++abandonedThreads;
    thread_.detach();
}

bool GpuThread::isAnyAbandoned() {
    return abandonedThreads > 0;
}

void GpuThread::start() {
    shared_->add({});
    std::unique_lock lock(shared_->mutex);
    shared_->waitUntil(lock, [this] { return shared_->checkedStatus().isRuledOut() || shared_->status.isStarted; });
}

std::shared_ptr<GpuThread::Request> GpuThread::request(const GroupShape& shape) {
    auto request = std::make_shared<Request>();
    shared_->add({request, shape});
    return request;
}

void GpuThread::await(const Request& request, double patienceSeconds, const std::function<bool()>& isCancelled) const {
    std::unique_lock lock(shared_->mutex);
    shared_->waitUntil(lock, [&] {
        return request.isDone || !shared_->checkedStatus().failure.empty() ||
               shared_->busySeconds() > patienceSeconds || (isCancelled && isCancelled());
    });
}

void GpuThread::cancel(std::shared_ptr<Request> request, double patienceSeconds) {
    request->isCancelled = true;
    shared_->add({std::move(request)});
    std::unique_lock lock(shared_->mutex);
    shared_->waitUntil(lock, [&] {
        return shared_->jobs.empty() || shared_->isPreparing() ||
               shared_->busySeconds() > std::min(patienceSeconds, releasingSeconds);
    });
}

void GpuThread::fail(const std::string& cause) {
    const std::scoped_lock lock(shared_->mutex);
    if (shared_->status.failure.empty())
        shared_->status.failure = cause;
}

GpuThread::Status GpuThread::status() const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->checkedStatus();
}

std::uint64_t GpuThread::hostBytes(const GroupShape& shape) const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->gpu ? shared_->gpu->hostBytes(shape) : 2 * GroupState::bytes(shape);
}

} // namespace spectrail
