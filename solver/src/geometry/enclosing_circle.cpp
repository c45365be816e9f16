#include "geometry/enclosing_circle.hpp"

#include <array>

#include "geometry/predicates.hpp"

namespace cdcp::detail {
namespace {

// Each pivot at least halves the error in practice, so this is only a guard against cycling.
constexpr int max_pivots = 200;

// A circle, and the one, two or three points on it that fix it.
struct Support {
  std::array<Point, 4> points;  // with room for the next
  std::size_t count;
  Point center;
  double radius;
};

// The smallest circle round the support and one more point, which must be on it.
Support pivot(Support old, Point added) {
  old.points[old.count] = added;
  const std::span<const Point> all(old.points.data(), old.count + 1);
  Support best = old;
  double least_reach = infinity;
  const auto offer = [&](const Support& candidate) {
    const double reach = norm2(farthest_from(candidate.center, all) - candidate.center);
    if (reach >= least_reach) return;
    least_reach = reach;
    best = candidate;
  };
  for (std::size_t i = 0; i < old.count; ++i) {
    const Point a = old.points[i];
    offer({{a, added}, 2, 0.5 * (a + added), norm(a - added) / 2});
    for (std::size_t j = 0; j < i; ++j) {
      const Point b = old.points[j];
      // An obtuse triangle's smallest circle is on its longest side.
      if (dot(b - a, added - a) <= 0 || dot(a - b, added - b) <= 0 ||
          dot(a - added, b - added) <= 0) {
        continue;
      }
      const Circumcircle circle = circumcircle(a, b, added);
      offer({{a, b, added}, 3, circle.base + circle.offset, norm(circle.offset)});
    }
  }
  return best;
}

}  // namespace

Point farthest_from(Point p, std::span<const Point> points) {
  Point farthest = p;
  double most = 0;
  for (const Point q : points) {
    if (norm2(q - p) > most) {
      most = norm2(q - p);
      farthest = q;
    }
  }
  return farthest;
}

// Elzinga and Hearn's method: keep adding the point that is farthest outside.
EnclosingCircle smallest_enclosing_circle(std::span<const Point> points) {
  Support support = {{points[0]}, 1, points[0], 0};
  EnclosingCircle best = {points[0], infinity, 0};
  for (int step = 0; step < max_pivots; ++step) {
    const Point farthest = farthest_from(support.center, points);
    const double reach = norm(farthest - support.center);
    best.at_least = std::max(best.at_least, support.radius);
    if (reach < best.radius) best = {support.center, reach, best.at_least};
    if (reach <= support.radius * (1 + 16 * epsilon)) break;
    support = pivot(support, farthest);
  }
  return best;
}

}  // namespace cdcp::detail
