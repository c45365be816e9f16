// Rows of disks in a rectangle, for any link ratio: the paper's case k = 2, and the combs and the
// zigzag on which docs/guarantee.md rests.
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
  double rise = 0;          // from row to row
  double sway = 0;          // how far disks stand off their row, to each side in turn
  bool relayed = false;     // whether a relay stands between each two rows
  bool upright = false;     // whether rows run along the height
};

// The best of the paper's rows with at most k disks, in O(√k).
Rows plan_rows(double length, double height, std::size_t k, double link_ratio);

// The best of one row, the zigzag and all combs with at most k ≥ 2 disks, in O(√k). It has no rows
// if none has a radius below `limit`.
Rows plan_comb(double length, double height, std::size_t k, double link_ratio, double limit);

// Not yet projected, and with room for k centers.
Placement lay_rows(const Rectangle& rectangle, const Rows& rows, std::size_t k);

}  // namespace cdcp::detail
