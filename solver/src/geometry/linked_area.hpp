#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace cdcp::detail {

// The most area that k linked disks of radius 1 can cover. Each but the first overlaps one that
// came before it.
inline double linked_area(std::size_t k, double link_ratio) {
  const double t = std::min(link_ratio, 2.0);
  const double gain = std::numbers::pi - 2 * std::acos(t / 2) + t / 2 * std::sqrt(4 - t * t);
  return std::numbers::pi + static_cast<double>(k - 1) * gain;
}

}  // namespace cdcp::detail
