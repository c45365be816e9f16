// What Region says of itself.
#include <algorithm>
#include <cmath>
#include <limits>

#include "cdcp_generators/families.hpp"
#include "views.hpp"

namespace cdcp::props {
namespace {

void check_extent(const PlaneView& trial, const std::vector<Point>& corners) {
  const Region& region = trial.region;
  const double diameter = trial.measures.diameter;
  require_near("the diameter", region.diameter(), diameter, trial.slack(diameter));
  // Every side may move by the slack, and none is longer than the diameter.
  const double leeway = trial.slack(diameter) * diameter * static_cast<double>(corners.size()) +
                        std::numeric_limits<double>::min();
  const double excess = region.area() - trial.measures.area;
  require(excess >= -leeway && (excess <= leeway || trial.input.region.size() > 1),
          "the area is {}, and the oracle finds {}", region.area(), trial.measures.area);
  for (const double radius : {0.0, diameter}) {
    require_near("the slack", region.slack(radius), trial.slack(radius), trial.slack(radius) / 1e6);
  }
  Box box{corners[0], corners[0]};
  for (const auto [x, y] : corners) {
    box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
           {std::max(box.max.x, x), std::max(box.max.y, y)}};
  }
  require(region.bounds() == box, "the bounds are wrong");
}

void check_convexity(const PlaneView& trial, const std::vector<Point>& corners) {
  const Region& region = trial.region;
  require(region.is_convex() || !trial.convex, "a convex region is taken not to be");
  const Parts hull = region.hull().parts();
  const double tolerance = 2 * trial.slack(0);
  require(oracle::is_convex(hull), "the hull is not convex");
  require(oracle::outside(hull, corners, tolerance).empty(), "a vertex is outside the hull");
  require(oracle::outside(trial.input.region, hull[0].outer, tolerance).empty(),
          "a corner of the hull is not in the region");
  if (region.is_convex()) {
    // Only dents that are within rounding may be ignored.
    std::vector<Point> middles;
    const Ring& ring = hull[0].outer;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point next = ring[(i + 1) % ring.size()];
      middles.push_back({(ring[i].x + next.x) / 2, (ring[i].y + next.y) / 2});
    }
    require(oracle::outside(trial.input.region, middles, tolerance).empty(),
            "a region with a dent is taken to be convex");
    return;
  }
  for (const MethodInfo& method : methods()) {
    if (!method.needs_convex) continue;
    try {
      (void)solve(region, trial.input.k, trial.with(method.method));
    } catch (const InputError&) {
      continue;
    }
    throw Violation{fmt::format("{} takes a region that is not convex", method.name)};
  }
}

void check_nearest(const PlaneView& trial, Random& random) {
  const Parts& parts = trial.input.region;
  for (const Point point : draw_layout(parts, 3, random.bits())) {
    const Point nearest = trial.region.nearest(point);
    const double expected = oracle::distance(parts, point);
    const double slack = trial.slack(expected);
    const double moved = std::hypot(nearest.x - point.x, nearest.y - point.y);
    if (std::abs(moved - expected) <= slack && oracle::distance(parts, nearest) <= slack) continue;
    throw Violation{fmt::format("({}, {}) is {} from the region, but nearest() gives ({}, {})",
                                point.x, point.y, expected, nearest.x, nearest.y),
                    point};
  }
}

}  // namespace

bool region_measures(const PlaneView& trial, Random& random) {
  const std::vector<Point> corners = generators::vertices(trial.input.region);
  check_extent(trial, corners);
  check_convexity(trial, corners);
  check_nearest(trial, random);
  return true;
}

}  // namespace cdcp::props
