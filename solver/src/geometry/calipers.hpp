// Rotating calipers on a convex hull, in O(n).
#pragma once

#include <span>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

struct Rectangle {
  Point corner;
  Point along;    // unit direction of the length; the height runs to its left
  double length;  // L
  double height;  // H, at most L

  [[nodiscard]] Point at(double x, double y) const {
    return corner + (x * along + y * left_of(along));
  }
};

struct Calipers {
  double diameter = 0;
  // Those along a diameter, then those of least area. Ties are all listed, up to a few of each
  // kind, so that rounding does not choose between rectangles of different shapes.
  std::vector<Rectangle> rectangles;
};

Calipers rotate_calipers(std::span<const Point> hull);

}  // namespace cdcp::detail
