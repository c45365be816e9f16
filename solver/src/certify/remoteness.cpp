#include "certify/remoteness.hpp"

#include <algorithm>

#include "certify/gaps.hpp"
#include "certify/reach.hpp"
#include "geometry/samples.hpp"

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

// Which places are tried does not depend on the fixed centers, so one more cannot raise this.
double sure_reach(const Problem& problem) {
  const Ground& ground = problem.ground;
  if (ground.holds_region()) return 0;
  if (ground.is_empty() || ground.is_discrete()) return farthest_from_sites(problem, 0).distance;
  const std::vector<Point> places = remote_places(problem.shape, ground);
  std::optional<Delaunay> fixed;
  if (!problem.fixed.empty()) fixed.emplace(problem.fixed);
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

}  // namespace

double Remoteness::from_all() {
  if (!from_all_) from_all_ = without_last_bits(surely(sure_reach(problem_), problem_.shape));
  return *from_all_;
}

double Remoteness::from_first(std::size_t count, std::optional<double>& known) const {
  const Shape& shape = problem_.shape;
  if (!known)
    known = without_last_bits(
        surely(widest_gap(shape, Delaunay(problem_.fixed.first(count))).distance, shape));
  return *known;
}

const std::vector<double>& Remoteness::of_fixed() {
  if (!of_fixed_.empty()) return of_fixed_;
  Locator locator(problem_.shape);
  for (const Point site : problem_.fixed)
    of_fixed_.push_back(surely(locator.distance(site), problem_.shape));
  std::sort(of_fixed_.begin(), of_fixed_.end());
  return of_fixed_;
}

// Farthest-first traversal (Gonzalez, 1985) of the vertices, as far as is quick.
double Remoteness::between(std::size_t count, double floor) {
  constexpr std::size_t max_work = 20'000'000;
  const Shape& shape = problem_.shape;
  const std::size_t rings = shape.outline().rings.size();
  // The outline of an area says little, but for its islands.
  const std::size_t most =
      std::min<std::size_t>(10'000, shape.area() > 0 ? 200 + 8 * rings : max_work);
  if (count < 2 || count > std::min(most, shape.vertex_count())) return 0;
  if (!outline_length_) outline_length_ = outline_length(shape);
  if (count > rings && static_cast<double>(count - rings) * floor > *outline_length_) return 0;
  if (points_.empty()) {
    add_vertices(shape, most, points_);
    points_.insert(points_.begin(), farthest_from(points_[0], points_));
    distances2_.assign(points_.size(), infinity);
  }
  if (count >= std::min(points_.size(), max_work / points_.size())) return 0;
  while (apart_.size() + 1 < count) {
    if (!apart_.empty() && apart_.back() <= floor) return 0;
    for (std::size_t i = 0; i < points_.size(); ++i)
      distances2_[i] = std::min(distances2_[i], norm2(points_[i] - points_[0]));
    const auto farthest = std::max_element(distances2_.begin(), distances2_.end());
    apart_.push_back(surely(std::sqrt(*farthest), shape));
    points_[0] = points_[static_cast<std::size_t>(farthest - distances2_.begin())];
  }
  return apart_[count - 2];
}

}  // namespace cdcp::detail
