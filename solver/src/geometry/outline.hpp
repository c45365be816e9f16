#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

// All rings of a region in one list: each part's outer ring, counter-clockwise, then its holes,
// clockwise.
struct Outline {
  std::vector<Ring> rings;
  std::vector<std::uint32_t> part;  // of each ring

  [[nodiscard]] bool is_hole(std::size_t ring) const {
    return ring > 0 && part[ring - 1] == part[ring];
  }
  [[nodiscard]] std::uint32_t outer_of(std::uint32_t ring) const {
    const auto first = std::lower_bound(part.begin(), part.end(), part[ring]);
    return static_cast<std::uint32_t>(first - part.begin());
  }
  [[nodiscard]] std::size_t part_count() const { return part.back() + std::size_t{1}; }
};

}  // namespace cdcp::detail
