#include "methods/search/polish.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "certify/gaps.hpp"
#include "certify/service.hpp"
#include "certify/site_choice.hpp"
#include "geometry/simplify.hpp"
#include "methods/repair.hpp"
#include "methods/search/tuning.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

// As gaps_wider_than(), but to the last of the centers that a place needs.
std::vector<Gap> needy_gaps(const Problem& problem, std::span<const Point> centers, double radius) {
  const Shape& shape = problem.shape;
  if (problem.demand.need == 1) return gaps_wider_than(radius, shape, Delaunay(centers));
  const Weighing weighing(problem);
  std::vector<Gap> gaps = Service(problem, weighing, centers, radius).gaps();
  for (Gap& gap : gaps) {
    const SideTree::Nearest nearest = shape.sides().nearest_side(gap.place);
    if (nearest.distance2 > square(polished_within * radius)) continue;
    gap.ring = nearest.side->ring;
    gap.side = nearest.side->index;
  }
  return gaps;
}

// Pins the sides that hold the layout back: for each center, the farthest in each of some
// directions if it is beyond `radius`, and the nearest if the center is within `tolerance` of it.
void pin_tight_sides(const Problem& problem, std::span<const Point> centers, double radius,
                     double tolerance, Pinned& pinned) {
  const Shape& shape = problem.shape;
  const auto pin = [&](std::uint32_t ring, std::uint32_t side) {
    const auto size = static_cast<std::uint32_t>(shape.outline().rings[ring].size());
    pinned[ring].insert(pinned[ring].end(), {side, (side + 1) % size});
  };
  std::map<std::pair<std::uint32_t, long>, Gap> farthest;
  for (const Gap& gap : needy_gaps(problem, centers, radius)) {
    if (gap.ring == Gap::interior) continue;
    const Point away = gap.place - centers[gap.center];
    Gap& kept = farthest[{gap.center, std::lround(pinned_per_radian * std::atan2(away.y, away.x))}];
    if (gap.distance > kept.distance) kept = gap;
  }
  for (const auto& entry : farthest) pin(entry.second.ring, entry.second.side);
  if (shape.convex() == nullptr) {
    for (const Point center : centers) {
      const SideTree::Nearest nearest = shape.sides().nearest_side(center);
      if (nearest.distance2 <= square(tolerance)) pin(nearest.side->ring, nearest.side->index);
    }
  }
  for (std::vector<std::uint32_t>& pins : pinned) {
    std::sort(pins.begin(), pins.end());
    pins.erase(std::unique(pins.begin(), pins.end()), pins.end());
  }
}

}  // namespace

Placement polish(const Problem& whole, const Problem& problem, Candidate candidate, double unit,
                 double tolerance, Run& run, double& work) {
  const Shape& shape = problem.shape;
  const double budget = std::exchange(work, 0);
  const bool detailed =
      shape.vertex_count() > detailed_per_center * problem.disk_count() + detailed_vertices;
  Pinned pinned(shape.outline().rings.size());
  Placement best;
  for (int left = detailed ? max_refinements : 1; left > 0; --left) {
    if (detailed) {
      pin_tight_sides(problem, after_fixed(problem, scaled(candidate.centers, unit)),
                      candidate.radius * unit * pinned_beyond, tolerance, pinned);
    }
    const Terrain terrain(
        problem, simplify(shape.outline().rings, detailed ? tolerance : 0, pinned).rings, unit);
    Descent descent(terrain, problem.k, problem.link_ratio, run);
    descent.descend(candidate, {ranking_pressure, final_pressure, polish_patience},
                    (budget - work) / left);
    work += descent.work();
    const double expected = candidate.radius * unit;
    Placement layout = fill_and_measure(whole, scaled(candidate.centers, unit), unit);
    const bool settled = layout.radius <= expected * (1 + polished_within);
    if (layout.radius < best.radius) best = std::move(layout);
    if (settled || work >= budget || run.must_stop()) break;
  }
  return best;
}

}  // namespace cdcp::detail
