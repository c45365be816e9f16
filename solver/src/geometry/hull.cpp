#include "geometry/hull.hpp"

#include <algorithm>

#include "geometry/enclosing_circle.hpp"
#include "geometry/predicates.hpp"

namespace cdcp::detail {
namespace {

// A convex ring is one rising run and one falling run, which merge in linear time.
Ring sorted_by_xy(std::span<const Point> points) {
  const auto less = [](Point a, Point b) { return xy_less(a, b); };
  Ring sorted(points.size());
  std::rotate_copy(points.begin(), std::min_element(points.begin(), points.end(), less),
                   points.end(), sorted.begin());
  const auto turn = std::is_sorted_until(sorted.begin(), sorted.end(), less);
  std::reverse(turn, sorted.end());
  if (std::is_sorted(turn, sorted.end(), less)) {
    std::inplace_merge(sorted.begin(), turn, sorted.end(), less);
  } else {
    std::stable_sort(sorted.begin(), sorted.end(), less);
  }
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

// Walks the ring by `step` from the hull's first vertex, and the hull alongside it.
bool follows_in_direction(std::span<const Point> ring, std::span<const Point> hull,
                          std::size_t step, double tolerance) {
  const double limit = square(tolerance);
  const std::size_t corners = hull.size();
  // Sides are numbered from a lap before the start, and go no further than a lap after it.
  const std::size_t last = 2 * corners;
  const auto corner = [&](std::size_t j) {
    return hull[j < corners ? j : j < last ? j - corners : j - last];
  };
  const auto near_side = [&](Point p, std::size_t j) {
    return distance2_to_segment(p, corner(j), corner(j + 1)) <= limit;
  };
  auto at = static_cast<std::size_t>(std::find(ring.begin(), ring.end(), hull[0]) - ring.begin());
  std::size_t side = corners;  // of the hull; the ring's vertex `at` is always near it
  // In the tip of a needle the first vertex is near several sides, so the walk may begin with a
  // leap ahead or a step back, and need more than a lap to come round.
  const Point second = ring[(at + step) % ring.size()];
  while (side < last && !near_side(second, side) && near_side(hull[0], side + 1) &&
         distance2_to_segment(corner(side + 1), hull[0], second) > limit) {
    ++side;
  }
  bool went_round = false;
  for (std::size_t count = 0; count < (went_round ? 1 : 2) * ring.size(); ++count) {
    const Point from = ring[at];
    at = at + step < ring.size() ? at + step : at + step - ring.size();
    const Point to = ring[at];
    // A side of the ring may pass the corners that lie on it, or step back over those beside it.
    const std::size_t before = side;
    while (side < last && distance2_to_segment(corner(side + 1), from, to) <= limit) ++side;
    went_round = went_round || side == last;
    for (; !near_side(to, side); --side) {
      if (side == 0 || (side <= before && !near_side(from, side - 1))) return false;
    }
  }
  return went_round;
}

bool is_rotation(std::span<const Point> ring, std::span<const Point> hull) {
  if (ring.size() != hull.size()) return false;
  const auto start = std::find(ring.begin(), ring.end(), hull[0]);
  return std::equal(start, ring.end(), hull.begin()) &&
         std::equal(ring.begin(), start, hull.begin() + (ring.end() - start));
}

// Whether the hull lies between two lines that are `tolerance` apart.
bool is_flat(std::span<const Point> hull, double tolerance) {
  const Point a = farthest_from(hull[0], hull);
  const Point b = farthest_from(a, hull);
  double low = 0;
  double high = 0;
  for (const Point p : hull) {
    low = std::min(low, orient(a, b, p));
    high = std::max(high, orient(a, b, p));
  }
  return high - low <= tolerance * norm(b - a);
}

}  // namespace

Ring convex_hull(std::span<const Point> points) {
  Ring sorted = sorted_by_xy(points);
  if (sorted.size() < 3) return sorted;
  Ring hull;
  hull.reserve(sorted.size() + 1);
  for (int chain = 0; chain < 2; ++chain) {
    const std::size_t start = hull.size();
    for (const Point p : sorted) {
      while (hull.size() >= start + 2 && orient(hull[hull.size() - 2], hull.back(), p) <= 0) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::reverse(sorted.begin(), sorted.end());
  }
  return hull;
}

bool follows_hull(std::span<const Point> ring, std::span<const Point> hull, double tolerance) {
  // The walk can lose its place on a ring that is hardly wider than the tolerance.
  if (is_rotation(ring, hull) || is_flat(hull, tolerance)) return true;
  // A ring that goes round and back again stays on its hull, but encloses none of it.
  if (std::abs(signed_area(ring)) < signed_area(hull) / 2 - perimeter(hull) * tolerance)
    return false;
  return follows_in_direction(ring, hull, 1, tolerance) ||
         follows_in_direction(ring, hull, ring.size() - 1, tolerance);
}

Point deepest_dent(std::span<const Point> ring, double (*offset)(Point, Point, Point)) {
  Point worst = ring[0];
  double deepest = -infinity;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point before = ring[(i + ring.size() - 1) % ring.size()];
    const Point after = ring[(i + 1) % ring.size()];
    if (before == after) continue;  // the tip of a spike
    const double depth = offset(before, after, ring[i]);
    if (depth > deepest) {
      deepest = depth;
      worst = ring[i];
    }
  }
  return worst;
}

}  // namespace cdcp::detail
