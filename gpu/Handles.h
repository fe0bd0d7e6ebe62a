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
    explicit Stream(int rank = 0);

    cudaStream_t handle() const { return handle_.get(); }

    template <class T>
    void upload(const T* pinned, T* device, std::size_t count) const {
        check(cudaMemcpyAsync(device, pinned, count * sizeof(T), cudaMemcpyHostToDevice, handle()), "uploading");
    }

    template <class T>
    void download(const T* device, T* pinned, std::size_t count) const {
        check(cudaMemcpyAsync(pinned, device, count * sizeof(T), cudaMemcpyDeviceToHost, handle()), "downloading");
    }

    template <class T>
    void zero(const DeviceArray<T>& array) const {
        check(cudaMemsetAsync(array.data(), 0, array.size() * sizeof(T), handle()), "clearing memory");
    }

    void finish() const { check(cudaStreamSynchronize(handle()), "waiting for the device"); }

private:
    struct Destroy {
        void operator()(cudaStream_t stream) const { dismiss(cudaStreamDestroy(stream)); }
    };
    std::unique_ptr<std::remove_pointer_t<cudaStream_t>, Destroy> handle_;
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
