#pragma once

#include <functional>

namespace spectrail::test {

/// How often this thread allocates or frees during `action`, by `new` or by the C library.
int heapCallsDuring(const std::function<void()>& action);

} // namespace spectrail::test
