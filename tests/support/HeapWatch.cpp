#include "tests/support/HeapWatch.h"

#include <QScopeGuard>

#include <cerrno>
#include <cstddef>
#include <utility>

namespace {

thread_local int heapCalls = 0;
thread_local const std::function<bool(std::size_t)>* mallocWatch = nullptr;

} // namespace

// NOLINTBEGIN(readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)
extern "C" {
#if SPECTRAIL_SANITIZED // the sanitizers own malloc, and offer hooks

void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*bytes*/) {
    ++heapCalls;
}
void __sanitizer_free_hook(const volatile void* /*memory*/) {
    ++heapCalls;
}

#else // glibc lets a program replace malloc, and keeps its own under these names

void* __libc_malloc(std::size_t bytes);
void* __libc_calloc(std::size_t count, std::size_t bytes);
void* __libc_realloc(void* memory, std::size_t bytes);
void* __libc_memalign(std::size_t alignment, std::size_t bytes);
void __libc_free(void* memory);

#pragma GCC visibility push(default)
void* malloc(std::size_t bytes) noexcept {
    ++heapCalls;
    const auto* watch = std::exchange(mallocWatch, nullptr); // it may allocate too
    const bool granted = watch == nullptr || (*watch)(bytes);
    mallocWatch = watch;
    return granted ? __libc_malloc(bytes) : nullptr;
}
void* calloc(std::size_t count, std::size_t bytes) noexcept {
    ++heapCalls;
    return __libc_calloc(count, bytes);
}
void* realloc(void* memory, std::size_t bytes) noexcept {
    ++heapCalls;
    return __libc_realloc(memory, bytes);
}
void* memalign(std::size_t alignment, std::size_t bytes) noexcept {
    ++heapCalls;
    return __libc_memalign(alignment, bytes);
}
void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
    return memalign(alignment, bytes);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t bytes) noexcept {
    *memory = memalign(alignment, bytes);
    return *memory == nullptr ? ENOMEM : 0;
}
void free(void* memory) noexcept {
    heapCalls += memory == nullptr ? 0 : 1;
    __libc_free(memory);
}
#pragma GCC visibility pop

#endif
}
// NOLINTEND(readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)

namespace spectrail::test {

int heapCallsDuring(const std::function<void()>& action) {
    const int before = heapCalls;
    action();
    return heapCalls - before;
}

void watchingMalloc(const std::function<bool(std::size_t)>& grants, const std::function<void()>& action) {
    mallocWatch = &grants;
    const auto stop = qScopeGuard([] { mallocWatch = nullptr; });
    action();
}

} // namespace spectrail::test
