// Thins out rings to within a tolerance. No ring is dropped, though a small one may lose its area,
// so the result is only a guide: answers are measured against the true outline.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

struct Simplified {
  std::vector<Ring> rings;  // some of the vertices of each ring, in order; they may cross
  double error = 0;         // no dropped vertex is farther than this from the side that replaces it

  [[nodiscard]] std::size_t side_count() const {
    std::size_t count = 0;
    for (const Ring& ring : rings) count += ring.size();
    return count;
  }
};

// The length of all the rings together.
double perimeter(const std::vector<Ring>& rings);

// For each ring, the ascending indices of vertices that must stay.
using Pinned = std::vector<std::vector<std::uint32_t>>;

// Douglas and Peucker's method (1973), in O(n log n).
Simplified simplify(std::span<const Ring> rings, double tolerance, const Pinned& pinned = {});

}  // namespace cdcp::detail
