// Peak memory, counted in operator new. Unlike resident size, it repeats to the byte.
#pragma once

#include <cstddef>
#include <functional>

namespace cdcp::bench {

// The most bytes that `work` held at once, beyond what was allocated before it began.
[[nodiscard]] std::size_t peak_heap_bytes(const std::function<void()>& work);

}  // namespace cdcp::bench
