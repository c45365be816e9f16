#pragma once

#include <algorithm>
#include <cstddef>

namespace cdcp::detail {

// The least k in [low, high) that passes, or `high` if none does. A k above one that passes must
// pass too. No k past about twice the answer is tried, since large counts may cost more.
template <class Passes>
std::size_t least_count(std::size_t low, std::size_t high, Passes passes) {
  while (low < high) {
    const std::size_t mid = std::min(low + (high - low) / 2, 2 * low);
    if (passes(mid)) {
      high = mid;
    } else {
      low = mid + 1;
    }
  }
  return high;
}

}  // namespace cdcp::detail
