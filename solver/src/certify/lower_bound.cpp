#include "certify/lower_bound.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/linked_area.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

using std::numbers::pi;

// Some bounds are the optimum itself, and rounding must not lift them above it.
constexpr double round_down = 1 - 64 * epsilon;

// The point of a side whose farthest vertex of the hull is nearest. That distance is convex along
// the side, and its slope tells which half to keep.
Point most_central_point(const SideTree::Side& side, std::span<const Point> hull) {
  Point low = side.from;
  Point high = side.to;
  const auto falls_at = [&](Point p) {
    return dot(farthest_from(p, hull) - p, side.to - side.from) > 0;
  };
  if (!falls_at(low)) return low;
  if (falls_at(high)) return high;
  for (int step = 0; step < std::numeric_limits<double>::digits; ++step) {
    const Point mid = 0.5 * (low + high);
    (falls_at(mid) ? low : high) = mid;
  }
  return low;
}

}  // namespace

double strait_bound(const Shape& shape, double link_ratio) {
  // Either a link crosses the strait, or one shore has no center and a disk reaches across.
  const double width = shape.widest_strait() - construction_error * shape.size();
  return std::max(0.0, width) / std::max(link_ratio, 1.0);
}

EnclosingCircle best_single_disk(const Shape& shape) {
  if (shape.convex() != nullptr || Locator(shape).contains(shape.circle().center)) {
    return shape.circle();
  }
  // The radius is convex in the center, so the best center is now on a side. The vertices that were
  // farthest from earlier tries bound the radius all over a box.
  EnclosingCircle best = {{}, infinity, 0};
  std::vector<Point> witnesses;
  const auto bound = [&](auto distance2) {
    double most = 0;
    for (const Point w : witnesses) most = std::max(most, distance2(w));
    return std::sqrt(most);
  };
  shape.sides().best_first(
      [&](const Box& box) { return bound([&](Point w) { return distance2_to_box(w, box); }); },
      [&] { return best.radius; },
      [&](const SideTree::Side& side) {
        const auto to_side = [&](Point w) { return distance2_to_segment(w, side.from, side.to); };
        if (bound(to_side) >= best.radius) return;
        const Point center = most_central_point(side, shape.hull());
        const Point farthest = farthest_from(center, shape.hull());
        constexpr std::size_t max_witnesses = 64;
        if (std::find(witnesses.begin(), witnesses.end(), farthest) == witnesses.end()) {
          if (witnesses.size() == max_witnesses) witnesses.erase(witnesses.begin());
          witnesses.push_back(farthest);
        }
        const double radius = norm(farthest - center);
        if (radius < best.radius) best = {center, radius, radius * round_down};
      });
  return best;
}

double lower_bound(const Shape& shape, std::size_t k, double link_ratio) {
  const auto others = static_cast<double>(k - 1);
  // Disks that cover one piece of land overlap, so a tree of steps of two radii joins them too.
  const double step = shape.straits().empty() ? std::min(link_ratio, 2.0) : link_ratio;
  const double long_sum = 1 - static_cast<double>(shape.vertex_count()) * epsilon;
  const double area = shape.area() * long_sum;
  double bound = std::max({
      std::sqrt(area / linked_area(k, link_ratio)),
      shape.circle().at_least / (1 + others * step / 2),
      perimeter(shape.hull()) * long_sum / (2 * (pi + others * step)),
      strait_bound(shape, link_ratio),
  });
  if (k == 1) bound = std::max(bound, best_single_disk(shape).at_least);
  if (shape.convex() != nullptr && shape.hull().size() <= 6) {
    constexpr double hexagon = 1.5 * std::numbers::sqrt3;  // Fejes Tóth
    bound = std::max(bound, std::sqrt(area / (static_cast<double>(k) * hexagon)));
  }
  return bound * round_down;
}

}  // namespace cdcp::detail
