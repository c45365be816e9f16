// The squares of a grid that a region meets, as polygons. Detail finer than a square is closed up,
// so a comb of a million teeth becomes a block. It takes O(squares + perimeter / size of a square).
#pragma once

#include <span>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

// Outer rings must run counter-clockwise and holes clockwise, and do so in the result. Its rings
// are simple and do not touch. It holds the region, but for rounding, and exceeds it by a square or
// two. Rings with no area count as the lines that they are.
std::vector<Polygon> silhouette(std::span<const Ring> rings, double square_size);

}  // namespace cdcp::detail
