// Measures of a region, and the lower bounds that follow from them.
#include <algorithm>
#include <array>
#include <numbers>

#include "index.hpp"

namespace cdcp::oracle {
namespace {

// Counter-clockwise, by Andrew's monotone chains.
std::vector<Vec> hull_of(const Parts& region) {
  std::vector<Point> all;
  for (const Polygon& part : region) {
    all.insert(all.end(), part.outer.begin(), part.outer.end());
    // A hole may leave its polygon by a rounding error, and its sides belong to the region.
    for (const Ring& hole : part.holes) all.insert(all.end(), hole.begin(), hole.end());
  }
  const std::vector<Vec> points = distinct(all);
  if (points.size() < 3) return points;
  const auto chain = [](auto from, auto to) {
    std::vector<Vec> kept;
    for (; from != to; ++from) {
      while (kept.size() > 1 && cross(kept.back() - kept.end()[-2], *from - kept.back()) <= 0) {
        kept.pop_back();
      }
      kept.push_back(*from);
    }
    kept.pop_back();
    return kept;
  };
  std::vector<Vec> hull = chain(points.begin(), points.end());
  for (const Vec& point : chain(points.rbegin(), points.rend())) hull.push_back(point);
  return hull;
}

template <typename Points, typename Widen>
Real area_of(const Points& ring, Widen to_vec) {
  Real twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += cross(to_vec(ring[i - 1]) - to_vec(ring[0]), to_vec(ring[i]) - to_vec(ring[0]));
  }
  return std::abs(twice) / 2;
}

Real area_of(const Polygon& part) {
  Real area = area_of(part.outer, widen);
  for (const Ring& hole : part.holes) area -= area_of(hole, widen);
  return std::max<Real>(area, 0);
}

// At most the area of the union: parts count only while their boxes do not overlap, largest first.
Real certain_area(const Parts& region) {
  std::vector<std::pair<Real, Box>> parts;
  for (const Polygon& part : region) {
    if (part.outer.empty()) continue;
    Box box{part.outer[0], part.outer[0]};
    for (const auto [x, y] : part.outer) {
      box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
             {std::max(box.max.x, x), std::max(box.max.y, y)}};
    }
    parts.emplace_back(area_of(part), box);
  }
  std::stable_sort(parts.begin(), parts.end(), [](auto& a, auto& b) { return a.first > b.first; });
  Real total = 0;
  std::vector<Box> counted;
  for (const auto& part : parts) {
    const Box& a = part.second;
    const auto overlaps = [&](const Box& b) {
      return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;
    };
    if (std::any_of(counted.begin(), counted.end(), overlaps)) continue;
    counted.push_back(a);
    total += part.first;
  }
  return total;
}

Real perimeter_of(const std::vector<Vec>& hull) {
  Real sum = 0;
  for (std::size_t i = 0; i < hull.size(); ++i)
    sum += length(hull[(i + 1) % hull.size()] - hull[i]);
  return sum;
}

// The longest chord. Runs of vertices are compared by their boxes first, and no angle is needed,
// which a sliver would make doubtful.
class LongestChord {
 public:
  explicit LongestChord(const std::vector<Vec>& hull) {
    const auto run = static_cast<std::size_t>(std::sqrt(hull.size())) + 1;
    std::vector<Run> runs;
    for (std::size_t i = 0; i < hull.size(); i += run) {
      runs.push_back(run_of(std::span(hull).subspan(i, std::min(run, hull.size() - i))));
    }
    for (const Run& a : runs) {
      for (const Run& b : runs) compare(a.points.first(1), b.points.first(1));
    }
    for (const Run& a : runs) {
      for (const Run& b : std::span(runs).subspan(&a - runs.data())) {
        const Vec most{std::max(a.high.x - b.low.x, b.high.x - a.low.x),
                       std::max(a.high.y - b.low.y, b.high.y - a.low.y)};
        if (square(most) > square(chord_)) compare(a.points, b.points);
      }
    }
  }

  [[nodiscard]] Vec chord() const { return chord_; }

 private:
  struct Run {
    std::span<const Vec> points;
    Vec low;
    Vec high;
  };

  static Run run_of(std::span<const Vec> points) {
    Run run{points, points[0], points[0]};
    for (const Vec& point : points) {
      run.low = {std::min(run.low.x, point.x), std::min(run.low.y, point.y)};
      run.high = {std::max(run.high.x, point.x), std::max(run.high.y, point.y)};
    }
    return run;
  }

  void compare(std::span<const Vec> these, std::span<const Vec> those) {
    Real longest = square(chord_);
    for (const Vec& a : these) {
      for (const Vec& b : those) {
        if (square(b - a) <= longest) continue;
        chord_ = b - a;
        longest = square(chord_);
      }
    }
  }

  Vec chord_;
};

// The smallest circle round three points, which is a lower bound for any set that holds them.
std::pair<Vec, Real> circle_round(Vec a, Vec b, Vec c) {
  // By angles, since the two long sides of a needle may round to one length.
  if (dot(a - b, c - b) <= 0) std::swap(a, b);
  if (dot(a - c, b - c) <= 0) std::swap(a, c);
  const bool obtuse = dot(b - a, c - a) <= 0;
  if (!obtuse && square(a - b) > square(b - c)) std::swap(a, c);
  if (!obtuse && square(a - c) > square(b - c)) std::swap(a, b);
  const Vec middle = obtuse ? 0.5L * (b + c) : circumcenter(a, b, c);
  return {middle, length(b - middle)};
}

// Elzinga and Hearn's method: swaps the farthest point into a triple while its circle grows.
Real enclosing_radius(std::vector<Vec> points) {
  const Vec origin = points[0];
  for (Vec& point : points) point = point - origin;
  std::array<Vec, 3> triple{};
  std::pair<Vec, Real> circle{};
  for (bool grew = true; grew;) {
    const Vec far = *std::max_element(points.begin(), points.end(), [&](Vec a, Vec b) {
      return square(a - circle.first) < square(b - circle.first);
    });
    grew = false;
    const auto [a, b, c] = triple;
    for (const std::array<Vec, 3>& other : {std::array{far, b, c}, {a, far, c}, {a, b, far}}) {
      const auto wider = circle_round(other[0], other[1], other[2]);
      if (wider.second <= circle.second) continue;
      circle = wider;
      triple = other;
      grew = true;
    }
  }
  return circle.second;
}

}  // namespace

bool is_convex(const Parts& region) {
  if (region.size() != 1 || !region[0].holes.empty() || region[0].outer.empty()) return false;
  const Ring& ring = region[0].outer;
  Ring outline;
  const std::vector<Vec> around = hull_of(region);
  for (const Vec& corner : around) outline.push_back(narrow(corner));
  const std::vector<Vec> corners = distinct(outline);
  const auto vertex = [&](std::size_t i) { return widen(ring[i % ring.size()]); };
  const auto next_corner = [&](std::size_t i) {
    while (!std::binary_search(corners.begin(), corners.end(), vertex(i))) ++i;
    return i;
  };
  // A dent is measured from the lid that joins the corners on either side of it. In a needle, the
  // hull's other side may be much nearer.
  const RegionIndex hull(sides_of({Polygon{outline}}));
  const Real dent = 4.0L * ulp(region);
  const std::size_t first = next_corner(0);
  for (std::size_t from = first, to = 0; from < first + ring.size(); from = to) {
    to = next_corner(from + 1);
    const Side lid{vertex(from), vertex(to), 0, 0};
    if (!hull.has_side_within(0.5L * (lid.from + lid.to), dent / 2)) return false;
    for (std::size_t i = from + 1; i < to; ++i) {
      if (distance(lid, vertex(i)) > dent) return false;
    }
  }
  // A ring that follows the hull and turns back encloses nothing.
  return area_of(outline, widen) - area_of(region[0]) <= dent * perimeter_of(around) / 2;
}

Measures measure(const Parts& region) {
  const std::vector<Vec> hull = hull_of(region);
  const Vec chord = LongestChord(hull).chord();
  const Real diameter = length(chord);
  Real left = 0;
  Real right = 0;
  for (const Vec& corner : hull) {
    left = std::max(left, cross(chord, corner - hull[0]));
    right = std::min(right, cross(chord, corner - hull[0]));
  }
  return {.area = static_cast<double>(certain_area(region)),
          .diameter = static_cast<double>(diameter),
          .width = diameter > 0 ? static_cast<double>((left - right) / diameter) : 0,
          .offset = largest_coordinate(region)};
}

double lower_bound(const Parts& region, std::size_t k, double link_ratio) {
  const std::vector<Vec> hull = hull_of(region);
  if (hull.size() < 2 || k == 0) return 0;
  if (k == 1) return static_cast<double>(enclosing_radius(hull));
  const auto later = static_cast<Real>(k - 1);
  // Each disk after the first is within `t` radii of an earlier one, and adds at most `gain` r².
  const Real t = std::min<Real>(link_ratio, 2);
  const Real gain = pi - 2 * std::acos(t / 2) + t / 2 * std::sqrt(4 - t * t);
  // The disks that cover one part touch each other. Between parts, only the links hold them.
  const Real stride = region.size() == 1 ? t : link_ratio;
  // A tree fits in a circle whose diameter is its length; so the second bound implies the one from
  // the region's diameter.
  Real bound = std::max({std::sqrt(certain_area(region) / (pi + later * gain)),
                         enclosing_radius(hull) / (1 + later * stride / 2),
                         perimeter_of(hull) / (2 * (pi + later * stride))});
  if (hull.size() <= 6 && is_convex(region)) {
    bound = std::max<Real>(bound, hexagon_bound(region, k, 0));
  }
  return static_cast<double>(bound);
}

double hexagon_bound(const Parts& region, std::size_t k, double tolerance) {
  std::vector<Vec> corners = hull_of(region);
  for (std::size_t before = 0; corners.size() > 6 && corners.size() != before;) {
    before = corners.size();
    std::vector<Vec> kept;
    for (std::size_t i = 0; i < before; ++i) {
      const Vec next = i + 1 < before || kept.empty() ? corners[(i + 1) % before] : kept.front();
      const Side shortcut{kept.empty() ? corners.back() : kept.back(), next, 0, 0};
      if (distance(shortcut, corners[i]) > tolerance) kept.push_back(corners[i]);
    }
    corners = std::move(kept);
  }
  if (corners.size() > 6) return 0;
  const Real hexagon = 1.5L * std::sqrt(3.0L);  // the area of the largest one in a unit disk
  return static_cast<double>(std::sqrt(certain_area(region) / (static_cast<Real>(k) * hexagon)));
}

}  // namespace cdcp::oracle
