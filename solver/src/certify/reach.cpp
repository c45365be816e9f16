#include "certify/reach.hpp"

#include <algorithm>

#include "certify/coverage.hpp"

namespace cdcp::detail {
namespace {

constexpr double precision = 1e-4;
constexpr int max_rounds = 40;

// Cutting planes. Some points of the ground stand in for all of it, and each gap that they leave
// adds its own nearest point, until no gap is wider than a distance that is known to occur.
Reach close_in(const Shape& shape, const Ground& ground, std::vector<Point> sites, double floor,
               std::size_t max_added, std::vector<Point>& visited) {
  const std::size_t limit = sites.size() + max_added;
  Reach reach = {shape.hull()[0], 0};
  sites.push_back(snap(ground.nearest(reach.place)));
  for (int round = 0; round < max_rounds && sites.size() < limit; ++round) {
    const double known = std::max(floor, reach.distance * (1 + precision));
    const std::vector<Gap> gaps =
        widest_of_each_center(gaps_wider_than(known, shape, Delaunay(sites)));
    if (gaps.empty()) break;
    for (const Gap& gap : gaps) {
      const double distance = std::min(ground.distance(gap.place), gap.distance);
      if (distance > reach.distance) reach = {gap.place, distance};
      sites.push_back(snap(ground.nearest(gap.place)));
      visited.push_back(snap(gap.place));
    }
  }
  return reach;
}

}  // namespace

Reach farthest_from_sites(const Problem& problem, double floor) {
  const Ground& ground = problem.ground;
  if (ground.holds_region()) return {problem.shape.hull()[0], 0};
  std::vector<Point> sites(problem.fixed.begin(), problem.fixed.end());
  if (ground.is_empty() || ground.is_discrete()) {
    for (const SideTree::Side& point : ground.edges()) sites.push_back(point.from);
    const Gap gap = widest_gap(problem, sites, Delaunay(sites, problem.threads));
    return {gap.place, gap.distance};
  }
  std::vector<Point> visited;
  Reach reach = close_in(problem.shape, ground, std::move(sites), floor, 2 * max_sites, visited);
  reach.distance /= problem.metric.stretch;
  return reach;
}

std::vector<Point> remote_places(const Shape& shape, const Ground& ground) {
  constexpr std::size_t enough = 2000;
  std::vector<Point> places;
  if (!ground.holds_region()) close_in(shape, ground, {}, 0, enough, places);
  return places;
}

}  // namespace cdcp::detail
