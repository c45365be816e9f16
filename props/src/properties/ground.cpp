// The library in longitude and latitude, against the geodesic oracle.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "cdcp_generators/families.hpp"
#include "views.hpp"

namespace cdcp::props {
namespace {

namespace ground = oracle::ground;

Verdict audited(const GroundView& trial, const std::vector<Point>& centers,
                std::optional<double> radius) {
  const double link_ratio = trial.input.link_ratio;
  Verdict verdict = verify(trial.region, centers, radius, link_ratio, 1);
  if (trial.tampering.verdict) trial.tampering.verdict(verdict);
  require(verdict.radius == radius.value_or(verdict.needed_radius), "the verdict is for radius {}",
          verdict.radius);
  const ground::Accuracy accuracy{trial.region.tolerance(), trial.region.side_error()};
  if (const auto fault = ground::judge(trial.land, centers, link_ratio, verdict, accuracy))
    throw Violation{fault->message, fault->place};
  return verdict;
}

void check_reached(const GroundView& trial, const Verdict& verdict) {
  if (!verdict.inside) return;
  const double link_ratio = trial.input.link_ratio;
  const double bound = lower_bound(trial.region, verdict.group.size(), link_ratio);
  // Each end of a link may be outside by the tolerance.
  const double reached = verdict.needed_radius;
  require(bound <= reached + 2 * trial.slack(reached) / std::min(link_ratio, 1.0),
          "the lower bound is {}, and a layout reaches {}", bound, reached);
}

// Measures the centers, and judges them just either side of where the verdict changes.
void check_edges(const GroundView& trial, const std::vector<Point>& centers, Random& random) {
  const Verdict free = audited(trial, centers, std::nullopt);
  require(free.covered && free.connected, "the layout fails at the radius that it needs");
  check_reached(trial, free);
  const double miss = (random.chance(0.5) ? 0.45 : 1.55) * trial.region.tolerance();
  const double radii[] = {free.cover_radius - miss,
                          (free.longest_link - miss) / trial.input.link_ratio,
                          free.needed_radius * (1 - random.log_uniform(1e-7, 1))};
  audited(trial, centers, std::max(0.0, random.pick(radii)));
}

Point near_shore(const GroundView& trial, Random& random) {
  const Point shore = random.pick(ground::outline(trial.land, 7));
  const double away = trial.region.tolerance() * random.log_uniform(0.1, 20);
  return ground::travel(shore, {away, 2 * std::numbers::pi * random.unit()});
}

}  // namespace

bool ground_region(const GroundView& trial, Random& random) {
  const GeoRegion& region = trial.region;
  const std::vector<Point> shore = ground::outline(trial.land, 16);
  const ground::Chart chart{region.to_lonlat({})};
  const ground::Chart rival = ground::chart_of(shore);
  double reach = 0;
  double rival_reach = 0;
  double perimeter = 0;
  for (std::size_t i = 0; i < shore.size(); ++i) {
    reach = std::max(reach, ground::apart(chart.middle, shore[i]));
    rival_reach = std::max(rival_reach, ground::apart(rival.middle, shore[i]));
    if (i % 16 != 0) perimeter += ground::apart(shore[i - 1], shore[i]) * 16 / 15;
  }
  const double tolerance = 1e-6 + 1e-7 * reach;
  require_near("the tolerance", region.tolerance(), tolerance, tolerance / 100);
  require(region.side_error() < tolerance, "the side error is {}", region.side_error());
  // The middle is that of the vertices, which straight sides may bow away from.
  require(trial.land.straight || reach <= rival_reach + tolerance,
          "the outline reaches {} m from the middle, and only {} from another place", reach,
          rival_reach);
  const double angle = reach / 6'356'752;
  require_near("the greatest scale", region.max_scale(), reach > 0 ? angle / std::sin(angle) : 1,
               1e-12 + angle * angle / 300);

  const Point probe = random.pick(shore);
  const Point image = region.to_plane(probe);
  const Point expected = chart.to_plane(probe);
  // Next to a pole, rounding decides which way is north.
  require_near("a point's distance from the middle", std::hypot(image.x, image.y),
               std::hypot(expected.x, expected.y), tolerance / 2);
  require_near("the error of a round trip", ground::apart(region.to_lonlat(image), probe), 0, 1e-7);
  const Point on_plane = region.plane().nearest(image);
  require_near("a side's distance from the plane",
               std::hypot(on_plane.x - image.x, on_plane.y - image.y), 0,
               region.side_error() + 2e-7 + 1e-10 * reach);

  const double excess = region.area() - ground::area(trial.land);
  const double leeway = perimeter * (tolerance + 1e-6 * perimeter);
  require(excess <= leeway && (excess >= -leeway || trial.land.parts.size() > 1),
          "the area is {}, and the oracle finds {}", region.area(), region.area() - excess);
  const bool triangle = !trial.land.straight && generators::vertices(trial.land.parts).size() <= 3;
  require(region.plane().is_convex() || !triangle || trial.land.parts.size() > 1,
          "a triangle is taken not to be convex");
  return true;
}

bool ground_verify_layout(const GroundView& trial, Random& random) {
  if (trial.input.layout.empty()) return false;
  check_edges(trial, trial.input.layout, random);
  return true;
}

bool ground_verify_edges(const GroundView& trial, Random& random) {
  std::vector<Point> centers = trial.cover.centers;
  for (std::size_t extra = random.below(5); extra > 0; --extra)
    centers.push_back(near_shore(trial, random));
  check_edges(trial, centers, random);
  return true;
}

}  // namespace cdcp::props
