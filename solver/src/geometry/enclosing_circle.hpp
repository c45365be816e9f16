// The smallest circle round some points of the local frame. There must be at least one; they may
// repeat or line up, and a single point gives radius 0.
#pragma once

#include <span>

#include "cdcp/point.hpp"

namespace cdcp::detail {

// The true radius lies between the two figures, which differ by rounding alone.
struct EnclosingCircle {
  Point center;
  double radius;    // reaches every point from `center`
  double at_least;  // needed by two or three of the points
};

EnclosingCircle smallest_enclosing_circle(std::span<const Point> points);

Point farthest_from(Point p, std::span<const Point> points);

}  // namespace cdcp::detail
