// Rows of disks in a rectangle: the paper's case k = 2, for any link ratio.
#pragma once

#include <cstddef>

#include "geometry/calipers.hpp"
#include "methods/placement.hpp"

namespace cdcp::detail {

struct Rows {
  double radius = infinity;
  std::size_t count = 0;    // Δ
  std::size_t per_row = 0;  // m
  double spacing = 0;       // along a row
};

// The best rows of at most k disks, in O(√k).
Rows plan_rows(double length, double height, std::size_t k, double link_ratio);

// Not yet projected, and with room for k centers.
Placement lay_rows(const Rectangle& rectangle, const Rows& rows, std::size_t k);

}  // namespace cdcp::detail
