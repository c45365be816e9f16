// A flower covers a square with a ring of disks, its petals. Lengths here are in units of the
// square's side h, from its middle.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

// The leftmost petals of a flower, which are enough for a last column of some width (Lemma 4).
struct Prefix {
  double width;
  std::vector<Point> first_row;
  std::vector<Point> upper_rows;  // less the petals that the row below makes redundant
};

struct Flower {
  double radius;                 // r
  double pitch;                  // from one column to the next
  double rise;                   // η, from one row to the next
  std::vector<Prefix> prefixes;  // ever wider; the last is the whole flower

  [[nodiscard]] const Prefix& whole() const { return prefixes.back(); }
};

// Touching disks and coinciding petals are exact in theory, and off by a few epsilon in practice.
inline constexpr double flower_tolerance = 1e-13;

// The flowers of 3 to 12 petals. A flower's radius never falls below √2/4, so more do not pay.
std::span<const Flower> flowers();

}  // namespace cdcp::detail
