// Properties of every method's answers, beyond the promises that the oracle judges.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "views.hpp"

namespace cdcp::props {

bool known_optimum(const PlaneView& trial, Random& /*random*/) {
  const Case& input = trial.input;
  const bool paper = method_info(input.method).follows_paper;
  if (!trial.convex || (input.k > 1 && trial.measures.width > 0)) return false;
  // The first disk covers 2r of a segment, and each other adds as much as its link allows.
  const double stride = std::min(input.link_ratio, 2.0);
  const double optimum =
      input.k == 1 ? oracle::lower_bound(input.region, 1)
                   : trial.measures.diameter / (2 + static_cast<double>(input.k - 1) * stride);
  require_near("the lower bound", trial.cover.lower_bound, optimum, trial.slack(optimum));
  if (paper && input.link_ratio != 1 && input.k > 1) return true;
  // Rounding the two ends of a link costs radius in inverse proportion to the link ratio.
  require_near("the radius", trial.cover.radius, optimum,
               trial.slack(optimum) / std::min(input.link_ratio, 1.0));
  return true;
}

bool distinct_centers(const PlaneView& trial, Random& /*random*/) {
  // The paper's methods project onto the region, where centers may meet.
  if (method_info(trial.input.method).follows_paper) return false;
  const auto has_room = [&](const Polygon& part) {
    return oracle::measure({part}).diameter >
           roomy_ulps * trial.ulp * static_cast<double>(trial.input.k);
  };
  if (std::none_of(trial.input.region.begin(), trial.input.region.end(), has_room)) return false;
  std::vector<Point> centers = trial.cover.centers;
  std::sort(centers.begin(), centers.end(),
            [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  const auto twin = std::adjacent_find(centers.begin(), centers.end());
  if (twin == centers.end()) return true;
  throw Violation{fmt::format("two centers are at ({}, {})", twin->x, twin->y), *twin};
}

}  // namespace cdcp::props
