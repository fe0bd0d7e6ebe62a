#pragma once

// Move-only owners for all that CUDA and cuFFT hand out, and the checks for what they return.

#include <memory>
#include <type_traits>

#include <cuda_runtime.h>
#include <cufft.h>

namespace spectrail::gpu {

/// Both throw std::runtime_error, as "<doing>: <cause>".
void check(cudaError_t result, const char* doing);
void check(cufftResult result, const char* doing);

/// For a release, which cannot throw: clears the error, so that no later call is blamed for it. One that matters is
/// sticky, and the next checked call reports it.
void dismiss(cudaError_t result);

struct DeviceMemory {
    static cudaError_t allocate(void** memory, std::size_t bytes) { return cudaMalloc(memory, bytes); }
    void operator()(void* memory) const { dismiss(cudaFree(memory)); }
};

/// Page-locked host memory. Only copies from and to this are asynchronous.
struct PinnedMemory {
    static cudaError_t allocate(void** memory, std::size_t bytes) { return cudaMallocHost(memory, bytes); }
    void operator()(void* memory) const { dismiss(cudaFreeHost(memory)); }
};

/// Uninitialised.
template <class T, class Memory>
class Array {
public:
    Array() = default;

    explicit Array(std::size_t count) : size_(count) {
        void* memory = nullptr;
        if (count > 0)
            check(Memory::allocate(&memory, count * sizeof(T)), "allocating memory");
        data_.reset(static_cast<T*>(memory));
    }

    T* data() const { return data_.get(); }
    std::size_t size() const { return size_; }

private:
    std::unique_ptr<T, Memory> data_;
    std::size_t size_ = 0;
};

template <class T>
using DeviceArray = Array<T, DeviceMemory>;
template <class T>
using PinnedArray = Array<T, PinnedMemory>;

/// An ordered queue of work that does not wait for other streams. Nothing has happened until `finish` returns, so
/// the pinned side of a copy must be left alone until then.
class Stream {
public:
    /// The device starts the kernels of rank 0 first, and those of higher ranks as it has room.
    explicit Stream(int rank = 0, double timeoutSeconds = 2);

    cudaStream_t handle() const { return handle_.get(); }

    template <class T>
    void upload(const T* pinned, T* device, std::size_t count) const {
        check(cudaMemcpyAsync(device, pinned, count * sizeof(T), cudaMemcpyHostToDevice, handle()), "uploading");
    }

    template <class T>
    void download(const T* device, T* pinned, std::size_t count) const {
        check(cudaMemcpyAsync(pinned, device, count * sizeof(T), cudaMemcpyDeviceToHost, handle()), "downloading");
    }

    /// Within the device.
    template <class T>
    void copy(const T* from, T* to, std::size_t count) const {
        check(cudaMemcpyAsync(to, from, count * sizeof(T), cudaMemcpyDeviceToDevice, handle()), "copying");
    }

    template <class T>
    void zero(T* device, std::size_t count) const {
        check(cudaMemsetAsync(device, 0, count * sizeof(T), handle()), "clearing memory");
    }

    template <class T>
    void zero(const DeviceArray<T>& array) const {
        zero(array.data(), array.size());
    }

    /// Whether all is done. It does not wait.
    bool isIdle() const;

    /// Waits until all is done, and throws if that takes longer than the time-out.
    void finish() const;

    /// Waits as `finish` does, unless that has timed out before. True if work is still running, so that any release of
    /// memory would wait with it. A device that has failed runs nothing.
    bool hangs() const;

private:
    cudaError_t wait(double seconds) const;

    struct Destroy {
        void operator()(cudaStream_t stream) const { dismiss(cudaStreamDestroy(stream)); }
    };
    std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Destroy> handle_;
    double timeoutSeconds_;
    mutable bool timedOut_ = false;
};

/// A small array that the host writes and kernels read. It is uploaded only when it has changed.
template <class T>
class MirroredArray {
public:
    explicit MirroredArray(std::size_t count) : host_(count), device_(count) {
        std::uninitialized_value_construct_n(host_.data(), count);
    }

    const T& operator[](std::size_t index) const { return host_.data()[index]; }
    const T* device() const { return device_.data(); }

    /// An upload that is still queued may or may not see the new value. The next one mends that.
    void set(std::size_t index, const T& value) {
        if (host_.data()[index] == value)
            return;
        host_.data()[index] = value;
        uploaded_ = 0;
    }

    /// Brings the first `count` up to date.
    void upload(std::size_t count, const Stream& stream) {
        if (count <= uploaded_)
            return;
        stream.upload(host_.data(), device_.data(), count);
        uploaded_ = count;
    }

private:
    PinnedArray<T> host_;
    DeviceArray<T> device_;
    std::size_t uploaded_ = 0;
};

/// A batch of unnormalised real transforms that lie back to back, on one stream. It has no work area of its own, so
/// that all the plans of a stream can share one.
class FftPlan {
public:
    FftPlan(cufftType type, int size, std::size_t batch, const Stream& stream);

    std::size_t workBytes() const { return workBytes_; }
    void setWorkArea(void* device) const;

    void forward(float* samples, cufftComplex* spectra) const;
    /// Destroys `spectra`.
    void inverse(cufftComplex* spectra, float* samples) const;

private:
    struct Destroy {
        void operator()(const cufftHandle* handle) const;
    };
    std::unique_ptr<const cufftHandle, Destroy> handle_;
    std::size_t workBytes_ = 0;
};

} // namespace spectrail::gpu
