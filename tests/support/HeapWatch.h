#pragma once

#include <cstddef>
#include <functional>

namespace spectrail::test {

/// How often this thread allocates or frees during `action`, by `new` or by the C library.
int heapCallsDuring(const std::function<void()>& action);

/// Runs `action`, and calls `grants` before each malloc or `new` of this thread, which fails if that returns false.
/// Under a sanitizer, `grants` is never called.
void watchingMalloc(const std::function<bool(std::size_t bytes)>& grants, const std::function<void()>& action);

} // namespace spectrail::test
