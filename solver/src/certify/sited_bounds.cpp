#include "certify/sited_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "certify/gaps.hpp"
#include "certify/least_count.hpp"
#include "certify/reach.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

// What a distance between points that were computed, not given, is sure to reach.
double surely(double distance, const Shape& shape) {
  return std::max(0.0, distance * (1 - 64 * epsilon) - 2 * construction_error * shape.size());
}

// The last bits of a widest gap depend on sites that are nowhere near it. Without them, one more
// site does not raise the bound by rounding, unless the gap falls on the very edge of a step.
double without_last_bits(double distance) {
  constexpr int kept = 36;
  int exponent = 0;
  const double fraction = std::frexp(distance, &exponent);
  return std::ldexp(std::floor(std::ldexp(fraction, kept)), exponent - kept);
}

// Farthest-first traversal (Gonzalez, 1985) of the vertices, as far as is quick.
std::vector<double> packing_distances(const Shape& shape) {
  constexpr std::size_t max_points = 10'000;
  constexpr std::size_t max_work = 20'000'000;
  const std::size_t stride = shape.vertex_count() / max_points + 1;
  Ring points;
  std::size_t seen = 0;
  for (const Ring& ring : shape.outline().rings) {
    for (const Point p : ring) {
      if (seen++ % stride == 0) points.push_back(p);
    }
  }
  std::vector<double> distance2(points.size(), infinity);
  std::vector<double> distances;
  Point last = farthest_from(points[0], points);
  while (distances.size() + 1 < std::min(points.size(), max_work / points.size())) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      distance2[i] = std::min(distance2[i], norm2(points[i] - last));
    }
    const auto farthest = std::max_element(distance2.begin(), distance2.end());
    distances.push_back(std::sqrt(*farthest));
    last = points[static_cast<std::size_t>(farthest - distance2.begin())];
  }
  return distances;
}

// Which places are tried does not depend on the fixed centers, so one more cannot raise this.
double sure_reach(const Problem& problem) {
  const Ground& ground = *problem.constraints->ground;
  if (ground.is_empty() || ground.is_discrete()) return farthest_from_sites(problem, 0).distance;
  const std::vector<Point> places = remote_places(problem.shape, ground);
  std::optional<Delaunay> fixed;
  if (!problem.fixed().empty()) fixed.emplace(problem.fixed());
  double most = 0;
  Delaunay::Site site = 0;
  for (const Point p : places) {
    double distance = ground.distance(p);
    if (distance > most && fixed) {
      site = fixed->nearest(p, site);
      distance = std::min(distance, norm(fixed->point(site) - p));
    }
    most = std::max(most, distance);
  }
  return most;
}

// A plain problem has no bound by packing, so its first existing site must not bring one.
bool is_plain_but_for_sites(const Problem& problem) {
  const Ground& ground = *problem.constraints->ground;
  return problem.shape.kind() == Region::Kind::area && problem.link_rule().networks == 1 &&
         ground.is_within_region() && ground.holds_region();
}

void keep_larger(LowerBound& best, const LowerBound& other) {
  if (other.radius > best.radius) best = other;
}

}  // namespace

SitedBounds::SitedBounds(const Problem& problem)
    : problem_(problem),
      out_of_reach_(without_last_bits(surely(sure_reach(problem), problem.shape))),
      packing_(is_plain_but_for_sites(problem) ? std::vector<double>()
                                               : packing_distances(problem.shape)) {
  if (problem.fixed().empty()) return;
  const Shape& shape = problem.shape;
  out_of_fixed_reach_ =
      without_last_bits(surely(widest_gap(shape, Delaunay(problem.fixed())).distance, shape));
  Locator locator(shape);
  for (const Point site : problem.fixed()) {
    fixed_distances_.push_back(surely(locator.distance(site), shape));
  }
  std::sort(fixed_distances_.begin(), fixed_distances_.end());
}

LowerBound SitedBounds::by_unlinked_disks(std::size_t disks) const {
  if (disks == 0) return {infinity, "reach"};
  const Constraints anywhere = unconstrained_covering();
  LowerBound best = {lower_bound(problem_.with_count(disks).with_constraints(&anywhere)).radius,
                     "nearby sites"};
  // Two of any disks + 1 points share a disk.
  if (disks <= packing_.size())
    keep_larger(best, {surely(packing_[disks - 1] / 2, problem_.shape), "packing"});
  return best;
}

// A radius below the distance of the j-th nearest site from the region leaves only j of them to
// help.
LowerBound SitedBounds::by_nearby_sites(std::size_t k) const {
  const std::size_t near = least_count(0, fixed_distances_.size(), [&](std::size_t j) {
    return by_unlinked_disks(k + j).radius <= fixed_distances_[j];
  });
  LowerBound best = by_unlinked_disks(k + near);
  if (near > 0) keep_larger(best, {fixed_distances_[near - 1], "reach"});
  return best;
}

LowerBound SitedBounds::at(std::size_t k) const {
  LowerBound best = lower_bound(problem_.with_count(k));
  keep_larger(best, by_nearby_sites(k));
  keep_larger(best, {k == 0 ? out_of_fixed_reach_ : out_of_reach_, "reach"});
  return best;
}

}  // namespace cdcp::detail
