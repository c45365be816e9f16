// Exact signs for points in the local frame: floating point first, and exact arithmetic only when
// the sign is in doubt. The error bounds are Shewchuk's (1997), rounded up.
#pragma once

#include "geometry/tolerance.hpp"
#include "geometry/vec.hpp"

namespace cdcp::detail {

[[gnu::noinline]] double exact_orient(Point a, Point b, Point c);
[[gnu::noinline]] bool exact_in_circle(Point a, Point b, Point c, Point d);
[[gnu::noinline]] bool exact_closer(Point p, Point a, Point b);

// Twice the area of the triangle, positive if it turns left. The sign is exact.
inline double orient(Point a, Point b, Point c) {
  const double left = (b.x - a.x) * (c.y - a.y);
  const double right = (b.y - a.y) * (c.x - a.x);
  const double det = left - right;
  if (std::abs(det) >= 2 * epsilon * (std::abs(left) + std::abs(right))) return det;
  return exact_orient(a, b, c);
}

// Whether d is strictly inside the circle through the left turn a, b, c.
inline bool in_circle(Point a, Point b, Point c, Point d) {
  const Point u = a - d;
  const Point v = b - d;
  const Point w = c - d;
  const double uu = norm2(u);
  const double vv = norm2(v);
  const double ww = norm2(w);
  const double det = uu * cross(v, w) + vv * cross(w, u) + ww * cross(u, v);
  // Each cross product's terms are bounded by the mean of two squared lengths.
  if (std::abs(det) > 6 * epsilon * (uu * (vv + ww) + vv * ww)) return det > 0;
  const auto size = [](Point p, Point q) { return std::abs(p.x * q.y) + std::abs(p.y * q.x); };
  if (std::abs(det) >= 6 * epsilon * (uu * size(v, w) + vv * size(w, u) + ww * size(u, v))) {
    return det > 0;
  }
  return exact_in_circle(a, b, c, d);
}

// Whether p is strictly closer to a than to b.
inline bool closer(Point p, Point a, Point b) {
  const double to_a = norm2(a - p);
  const double to_b = norm2(b - p);
  if (std::abs(to_a - to_b) > 4 * epsilon * (to_a + to_b)) return to_a < to_b;
  return exact_closer(p, a, b);
}

// The center of the circle through three points that are not collinear, as an offset from the
// vertex `base`. Accurate to about 1e-13 of the radius, however thin the triangle.
struct Circumcircle {
  Point base;
  Point offset;
};

inline Circumcircle circumcircle(Point a, Point b, Point c) {
  // Seen from the far end of a needle, the other two vertices merge; so measure from its eye.
  const double opposite_a = norm2(c - b);
  if (64 * opposite_a < norm2(b - a)) std::swap(a, b);
  const Point u = b - a;
  const Point v = c - a;
  double det = cross(u, v);
  if (1024 * std::abs(det) < std::abs(u.x * v.y) + std::abs(u.y * v.x)) det = exact_orient(a, b, c);
  return {a, (0.5 / det) * left_of(norm2(v) * u - norm2(u) * v)};
}

}  // namespace cdcp::detail
