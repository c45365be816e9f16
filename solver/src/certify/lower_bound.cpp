#include "certify/lower_bound.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <optional>

#include "certify/widened_bound.hpp"
#include "geometry/linked_area.hpp"
#include "geometry/predicates.hpp"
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

// What a sum over the outline is sure to reach.
double long_sum(const Shape& shape) {
  return 1 - static_cast<double>(shape.vertex_count()) * epsilon;
}

// In radii: the total length of a tree that joins the centers. Disks that cover one piece of land
// overlap, so steps of two radii join them too.
double tree_length(const Problem& problem) {
  const bool one_piece = problem.shape.straits().empty();
  const double link = problem.tree_count() == 1 ? problem.link_ratio : infinity;
  return static_cast<double>(problem.disk_count() - 1) * (one_piece ? std::min(link, 2.0) : link);
}

double by_area(const Problem& problem) {
  const std::size_t trees = problem.tree_count();
  // Any disks past the first of each tree overlap an earlier one, whichever tree they are in.
  const double most = linked_area(problem.disk_count() - trees + 1, problem.link_ratio) +
                      static_cast<double>(trees - 1) * pi;
  return std::sqrt(problem.shape.area() * long_sum(problem.shape) / most);
}

double by_diameter(const Problem& problem) {
  return problem.shape.circle().at_least / (1 + tree_length(problem) / 2);
}

double by_perimeter(const Problem& problem) {
  return perimeter(problem.shape.hull()) * long_sum(problem.shape) /
         (2 * (pi + tree_length(problem)));
}

double by_one_disk(const Problem& problem) { return best_single_disk(problem.shape).at_least; }

// At least the area that the hull loses with the corners that only rounding made, if that leaves
// six at most. Disks that cover the region cover what is left.
std::optional<double> area_beyond_hexagon(const Shape& shape) {
  const Ring& hull = shape.hull();
  if (hull.size() <= 6) return 0;
  const double flat = epsilon / 64 * shape.size();
  Ring kept;
  double lost = 0;
  for (std::size_t i = 0; i < hull.size(); ++i) {
    const Point before = kept.empty() ? hull.back() : kept.back();
    const Point after = i + 1 < hull.size() ? hull[i + 1] : kept.empty() ? before : kept[0];
    const double twice_area = exact_orient(before, hull[i], after);
    if (twice_area <= flat * norm(after - before)) {
      lost += twice_area;
    } else {
      kept.push_back(hull[i]);
      if (kept.size() > 6) return std::nullopt;
    }
  }
  return lost;
}

double by_hexagons(const Problem& problem) {
  constexpr double hexagon = 1.5 * std::numbers::sqrt3;  // Fejes Tóth
  const std::optional<double> lost = area_beyond_hexagon(problem.shape);
  if (!lost) return 0;
  return std::sqrt(std::max(0.0, problem.shape.area() * long_sum(problem.shape) - *lost) /
                   (static_cast<double>(problem.disk_count()) * hexagon));
}

bool always(const Problem& /*problem*/) { return true; }
bool has_one_tree(const Problem& problem) {
  return problem.tree_count() == 1 || problem.shape.straits().empty();
}
bool has_one_disk_inside(const Problem& problem) {
  return problem.disk_count() == 1 && problem.centers_stay_inside();
}
bool is_convex(const Problem& problem) { return problem.shape.convex() != nullptr; }

struct Bound {
  std::string_view name;
  bool (*holds_for)(const Problem&);
  double (*radius)(const Problem&);
};

// The one list of quick bounds. The first wins a tie.
constexpr std::array bounds = {
    Bound{"area", always, by_area},
    Bound{"diameter", has_one_tree, by_diameter},
    Bound{"perimeter", has_one_tree, by_perimeter},
    Bound{"strait", always, strait_bound},
    Bound{"one disk", has_one_disk_inside, by_one_disk},
    Bound{"hexagons", is_convex, by_hexagons},
};

}  // namespace

double strait_bound(const Problem& problem) {
  // Each further network spares the widest strait.
  const Shape& shape = problem.shape;
  const std::size_t spared = problem.link_rule().networks - 1;
  if (!problem.centers_stay_inside() || spared >= shape.straits().size()) return 0;
  // Either a link crosses a strait, or one shore has no center and a disk reaches across.
  const double width = shape.straits()[spared].width - construction_error * shape.size();
  return std::max(0.0, width) / std::max(problem.link_ratio, 1.0);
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

LowerBound lower_bound(const Problem& problem) {
  LowerBound best = {0, bounds[0].name};
  for (const Bound& bound : bounds) {
    const double radius = bound.holds_for(problem) ? bound.radius(problem) * round_down : 0;
    if (radius > best.radius) best = {radius, bound.name};
  }
  // Last, since it measures only what could beat the others.
  const WidenedBound widened = widened_bound(problem, best.radius);
  if (widened.radius > best.radius) best = {widened.radius, "widened area", widened.widening};
  return best;
}

}  // namespace cdcp::detail
