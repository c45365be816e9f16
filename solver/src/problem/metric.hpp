// True lengths between points of the local frame. Plane lengths are never shorter, so they decide
// all but the cases in doubt. By default they are the true ones.
#pragma once

#include <array>
#include "geometry/frame.hpp"
#include "problem/surface.hpp"

namespace cdcp::detail {

struct Metric {
  const Surface* surface = nullptr;  // null for the plane
  const Frame* frame = nullptr;
  Surface::Traced traced = {};
  // A true length is at least the plane's over this. At 1, the plane's is taken for it.
  double stretch = 1;

  [[nodiscard]] Point to_user(Point p) const { return surface->from_plane(frame->to_world(p)); }

  [[nodiscard]] double length(Point a, Point b) const {
    if (stretch == 1) return norm(a - b);
    return std::min(norm(a - b), frame->to_local(surface->length(to_user(a), to_user(b))));
  }

  [[nodiscard]] bool within(Point a, Point b, double limit) const {
    const double length2 = norm2(a - b);
    if (length2 <= square(limit)) return true;
    return length2 <= square(limit * stretch) &&
           length2 <= square(limit * scale_at(std::array{a, b})) && length(a, b) <= limit;
  }

  // The most that the plane overstates lengths among these points.
  [[nodiscard]] double scale_at(std::span<const Point> points) const {
    double reach2 = 0;
    for (const Point p : points) reach2 = std::max(reach2, norm2(frame->to_world(p)));
    return surface->scale_within(std::sqrt(reach2));
  }
};

}  // namespace cdcp::detail
